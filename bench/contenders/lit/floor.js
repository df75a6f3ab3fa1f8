/** No library: whoever holds the elements sets their properties. */
import { LitElement } from 'lit';
import { counter } from './counter.js';
import { appendElements } from './elements.js';

class Source extends counter(LitElement) {}
class Observer extends counter(LitElement) {}

export function mount(container, count) {
  const { source, observers } = appendElements(container, Source, Observer, count);
  return (value) => {
    source.count = value;
    for (const observer of observers) observer.count = value;
  };
}
