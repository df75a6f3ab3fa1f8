/** `SignalWatcher`: an element that reads the signal renders again. */
import { signal, SignalWatcher } from '@lit-labs/signals';
import { html, LitElement } from 'lit';
import { appendElements } from './elements.js';

const count = signal(0);

class Observer extends SignalWatcher(LitElement) {
  render() {
    return html`<span>${count.get()}</span>`;
  }
}

export function mount(container, observers) {
  appendElements(container, class extends Observer {}, Observer, observers);
  return (value) => count.set(value);
}
