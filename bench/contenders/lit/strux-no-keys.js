/** The observers only receive, so none of them publishes the property that it sets. */
import { html } from 'lit';
import { StruxElement } from 'strux';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const imports = { html, StruxElement };

const define = ({ html, StruxElement, kind }) =>
  class extends StruxElement {
    static struxName = `Observer${kind}`;
    static struxKeys = [];
    static properties = { count: { state: true } };

    constructor() {
      super();
      this.count = 0;
    }

    componentTakesState(appState, source, diff) {
      this.count = diff.count;
    }

    render() {
      return html`<span>${this.count}</span>`;
    }
  };

class Source extends define(imports) {
  static struxName = 'Source';
  static struxKeys = ['count'];
}

export function mount(container, count) {
  const classes = distinct(define, imports);
  for (const Observer of classes) Observer.takesStateWhen({ Source: { count: true } });
  const { source } = appendElements(container, Source, classes, count);
  return (value) => (source.count = value);
}
