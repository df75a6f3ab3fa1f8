import { createElement } from 'react';
import { publish, useStruxValue } from 'strux/react-bridge';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const imports = { show, useStruxValue };

function define({ show, useStruxValue }) {
  return () => show(useStruxValue('Source', 'count'));
}

export function mount(container, observers) {
  publish('Source', { count: 0 });
  const element = tree(createElement(define(imports)), distinct(define, imports), observers);
  return render(container, element, (count) => publish('Source', { count }));
}
