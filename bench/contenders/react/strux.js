/** Default settings, so each observer also publishes the state that it sets. */
import { createElement, createRef } from 'react';
import { distinct } from '../distinct.js';
import { define, imports } from './observer-class.js';
import { render, tree } from './tree.js';

class Source extends define(imports) {
  static struxName = 'Source';
}

export function mount(container, observers) {
  const classes = distinct(define, imports);
  for (const Observer of classes) Observer.takesStateWhen({ Source: { count: true } });
  const source = createRef();
  const element = tree(createElement(Source, { ref: source }), classes, observers);
  return render(container, element, (count) => source.current.setState({ count }));
}
