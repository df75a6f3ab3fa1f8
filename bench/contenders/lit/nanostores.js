import { StoreController } from '@nanostores/lit';
import { html, LitElement } from 'lit';
import { map } from 'nanostores';
import { appendElements } from './elements.js';

const $source = map({ count: 0 });

class Observer extends LitElement {
  source = new StoreController(this, $source);

  render() {
    return html`<span>${this.source.value.count}</span>`;
  }
}

export function mount(container, observers) {
  appendElements(container, class extends Observer {}, Observer, observers);
  return (value) => $source.setKey('count', value);
}
