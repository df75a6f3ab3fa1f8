import { useStore } from '@nanostores/react';
import { map } from 'nanostores';
import { createElement } from 'react';
import { render, show, tree } from './tree.js';

const $source = map({ count: 0 });

// With a new `keys` array, the hook would subscribe again at every render.
const options = { keys: ['count'] };
const Counter = () => show(useStore($source, options).count);

export function mount(container, observers) {
  const element = tree(createElement(Counter), (key) => createElement(Counter, { key }), observers);
  return render(container, element, (count) => $source.setKey('count', count));
}
