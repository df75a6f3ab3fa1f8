import { useStore } from '@nanostores/react';
import { map } from 'nanostores';
import { createElement } from 'react';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const $source = map({ count: 0 });

// With a new `keys` array, the hook would subscribe again at every render.
const options = { keys: ['count'] };
const imports = { $source, options, show, useStore };

function define({ $source, options, show, useStore }) {
  return () => show(useStore($source, options).count);
}

export function mount(container, observers) {
  const element = tree(createElement(define(imports)), distinct(define, imports), observers);
  return render(container, element, (count) => $source.setKey('count', count));
}
