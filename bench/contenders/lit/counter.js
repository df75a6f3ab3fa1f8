import { html } from 'lit';

/** A class that shows its reactive property `count`. */
export const counter = (Base) =>
  class extends Base {
    static properties = { count: { state: true } };

    constructor() {
      super();
      this.count = 0;
    }

    render() {
      return html`<span>${this.count}</span>`;
    }
  };
