/** Default settings, so each observer also publishes the property that `into` sets. */
import { html } from 'lit';
import { StruxElement, wire } from 'strux';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const imports = { html, StruxElement };

const define = ({ html, StruxElement, kind }) =>
  class extends StruxElement {
    static struxName = `Observer${kind}`;
    static properties = { count: { state: true } };

    constructor() {
      super();
      this.count = 0;
    }

    render() {
      return html`<span>${this.count}</span>`;
    }
  };

class Source extends define(imports) {
  static struxName = 'Source';
}

export function mount(container, count) {
  const classes = distinct(define, imports);
  for (const { struxName } of classes)
    wire({ [struxName]: { Source: { count: { into: 'count' } } } });
  const { source } = appendElements(container, Source, classes, count);
  return (value) => (source.count = value);
}
