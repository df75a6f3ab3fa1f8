/** `SignalWatcher`: an element that reads the signal renders again. */
import { signal, SignalWatcher } from '@lit-labs/signals';
import { html, LitElement } from 'lit';
import { distinct } from '../distinct.js';
import { appendElements } from './elements.js';

const count = signal(0);

const imports = { count, html, LitElement, SignalWatcher };

const define = ({ count, html, LitElement, SignalWatcher }) =>
  class extends SignalWatcher(LitElement) {
    render() {
      return html`<span>${count.get()}</span>`;
    }
  };

export function mount(container, observers) {
  appendElements(container, define(imports), distinct(define, imports), observers);
  return (value) => count.set(value);
}
