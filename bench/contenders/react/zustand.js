import { createElement } from 'react';
import { create } from 'zustand';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const useSource = create(() => ({ count: 0 }));

const selectCount = (state) => state.count;
const imports = { selectCount, show, useSource };

function define({ selectCount, show, useSource }) {
  return () => show(useSource(selectCount));
}

export function mount(container, observers) {
  const element = tree(createElement(define(imports)), distinct(define, imports), observers);
  return render(container, element, (count) => useSource.setState({ count }));
}
