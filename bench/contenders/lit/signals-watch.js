/** The `watch()` directive: only the binding is updated, and `render` does not run. */
import { signal, SignalWatcher, watch } from '@lit-labs/signals';
import { html, LitElement } from 'lit';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const count = signal(0);

const imports = { count, html, LitElement, SignalWatcher, watch };

const define = ({ count, html, LitElement, SignalWatcher, watch }) =>
  class extends SignalWatcher(LitElement) {
    render() {
      return html`<span>${watch(count)}</span>`;
    }
  };

export function mount(container, observers) {
  appendElements(container, define(imports), distinct(define, imports), observers);
  return (value) => count.set(value);
}
