/** Default settings, so each observer also publishes the property that it sets. */
import { StruxElement } from 'strux';
import { counter } from './counter.js';
import { appendElements } from './elements.js';

class Source extends counter(StruxElement) {
  static struxName = 'Source';
}

class Observer extends counter(StruxElement) {
  static struxName = 'Observer';

  componentTakesState(appState, source, diff) {
    this.count = diff.count;
  }
}

export function mount(container, count) {
  Observer.takesStateWhen({ Source: { count: true } });
  const { source } = appendElements(container, Source, Observer, count);
  return (value) => (source.count = value);
}
