/** No library: whoever holds the elements sets their properties. */
import { html, LitElement } from 'lit';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const imports = { html, LitElement };

const define = ({ html, LitElement }) =>
  class extends LitElement {
    static properties = { count: { state: true } };

    constructor() {
      super();
      this.count = 0;
    }

    render() {
      return html`<span>${this.count}</span>`;
    }
  };

export function mount(container, count) {
  const classes = distinct(define, imports);
  const { source, observers } = appendElements(container, define(imports), classes, count);
  return (value) => {
    source.count = value;
    for (const observer of observers) observer.count = value;
  };
}
