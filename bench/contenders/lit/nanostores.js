import { StoreController } from '@nanostores/lit';
import { html, LitElement } from 'lit';
import { map } from 'nanostores';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const $source = map({ count: 0 });

const imports = { $source, html, LitElement, StoreController };

const define = ({ $source, html, LitElement, StoreController }) =>
  class extends LitElement {
    source = new StoreController(this, $source);

    render() {
      return html`<span>${this.source.value.count}</span>`;
    }
  };

export function mount(container, observers) {
  appendElements(container, define(imports), distinct(define, imports), observers);
  return (value) => $source.setKey('count', value);
}
