import { createElement } from 'react';
import { Provider, useSelector } from 'react-redux';
import { legacy_createStore as createStore } from 'redux';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const store = createStore((state = { count: 0 }, { type, count }) =>
  type === 'source/changed' ? { ...state, count } : state,
);

const selectCount = (state) => state.count;
const imports = { selectCount, show, useSelector };

function define({ selectCount, show, useSelector }) {
  return () => show(useSelector(selectCount));
}

export function mount(container, observers) {
  const element = tree(createElement(define(imports)), distinct(define, imports), observers);
  return render(container, createElement(Provider, { store }, element), (count) =>
    store.dispatch({ type: 'source/changed', count }),
  );
}
