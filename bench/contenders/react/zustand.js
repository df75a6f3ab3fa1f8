import { createElement } from 'react';
import { create } from 'zustand';
import { render, show, tree } from './tree.js';

const useSource = create(() => ({ count: 0 }));

const selectCount = (state) => state.count;
const Counter = () => show(useSource(selectCount));

export function mount(container, observers) {
  const element = tree(createElement(Counter), (key) => createElement(Counter, { key }), observers);
  return render(container, element, (count) => useSource.setState({ count }));
}
