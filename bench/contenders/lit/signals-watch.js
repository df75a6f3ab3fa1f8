/** The `watch()` directive: only the binding is updated, and `render` does not run. */
import { signal, SignalWatcher, watch } from '@lit-labs/signals';
import { html, LitElement } from 'lit';
import { appendElements } from './elements.js';

const count = signal(0);

class Observer extends SignalWatcher(LitElement) {
  render() {
    return html`<span>${watch(count)}</span>`;
  }
}

export function mount(container, observers) {
  appendElements(container, class extends Observer {}, Observer, observers);
  return (value) => count.set(value);
}
