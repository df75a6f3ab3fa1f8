/** Default settings, so each observer also publishes the property that it sets. */
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';
import { define, imports } from './observer-class.js';

class Source extends define(imports) {
  static struxName = 'Source';
}

export function mount(container, count) {
  const classes = distinct(define, imports);
  for (const Observer of classes) Observer.takesStateWhen({ Source: { count: true } });
  const { source } = appendElements(container, Source, classes, count);
  return (value) => (source.count = value);
}
