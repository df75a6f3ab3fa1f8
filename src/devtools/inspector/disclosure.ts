import { html, type TemplateResult } from 'lit';
import { AsyncDirective, directive } from 'lit/async-directive.js';

/** A `<details>` whose body is rendered only while it is open, so a value may be endlessly deep. */
class Disclosure extends AsyncDirective {
  #isOpen: boolean | undefined;

  render(summary: unknown, body: () => unknown, startsOpen = false): TemplateResult {
    this.#isOpen ??= startsOpen;
    const onToggle = ({ target }: Event): void => {
      this.#isOpen = (target as HTMLDetailsElement).open;
      this.setValue(this.render(summary, body));
    };
    return html`<details ?open=${this.#isOpen} @toggle=${onToggle}>
      <summary>${summary}</summary>
      ${this.#isOpen ? html`<div class="body">${body()}</div>` : ''}
    </details>`;
  }
}

export const disclosure = directive(Disclosure);
