/** The element that takes `count` by its handler, as `distinct` needs it. */
import { html } from 'lit';
import { StruxElement } from 'strux';

export const imports = { html, StruxElement };

export const define = ({ html, StruxElement, kind }) =>
  class extends StruxElement {
    static struxName = `Observer${kind}`;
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
