import { html } from 'lit';
import { StruxElement } from 'strux';
import { distinct } from '../distinct.js';

const define = ({ html, StruxElement, kind }) =>
  class extends StruxElement {
    static struxName = `Observer${kind}`;
    state = { count: 0 };

    componentTakesState(appState, source, diff) {
      this.setState({ count: diff.count });
    }

    render() {
      return html`<span>${this.state.count}</span>`;
    }
  };

const classes = distinct(define, { html, StruxElement });
for (const [kind, Observer] of classes.entries()) {
  Observer.takesStateWhen({ Source: { count: true } });
  customElements.define(`bench-observer-${kind}`, Observer);
}

export function mount(container, count) {
  for (let index = 0; index < count; index++)
    container.append(new classes[index % classes.length]());
  return () => container.replaceChildren();
}
