import { html, type TemplateResult } from 'lit';
import { AsyncDirective, directive } from 'lit/async-directive.js';
import { repeat } from 'lit/directives/repeat.js';
import { contentsOf, preview, shorten } from '../values.js';

const MAX_ENTRIES = 100;
const MAX_NAME = 60;
const MAX_TEXT = 5000;

/** A `<details>` whose body is rendered only while the element is open, so a value may be endlessly deep. */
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

/** Any name or key, cut to a length that a line can hold. */
export function showName(name: string): string {
  return shorten(name, MAX_NAME);
}

export function renderTable(headings: readonly string[], rows: unknown, name = ''): TemplateResult {
  return html`<table class=${name}>
    <tr>
      ${headings.map((heading) => html`<th>${heading}</th>`)}
    </tr>
    ${rows}
  </table>`;
}

/** A short label. `classes` give its colour, such as `waiting` or `failed`. */
export function chip(content: unknown, classes = ''): TemplateResult {
  return html`<span class="chip ${classes}">${content}</span>`;
}

export function renderEntries(value: unknown): TemplateResult {
  const { entries = [], size = 0 } = contentsOf(value, MAX_ENTRIES) ?? {};
  return html`${repeat(
    entries,
    ([key]) => key,
    ([key, item]) => renderValue(key, item),
  )}
  ${size > entries.length ? html`<p class="leaf muted">${size - entries.length} more</p>` : ''}`;
}

function renderContents(value: unknown): TemplateResult {
  return typeof value === 'string'
    ? html`<p class="leaf text">${shorten(value, MAX_TEXT)}</p>`
    : renderEntries(value);
}

/** A labelled preview, which opens if the value has entries or is a text that was cut. */
export function renderValue(label: string, value: unknown): TemplateResult {
  const text = preview(value);
  const line = html`<span class="key">${showName(label)}:</span> ${text}`;
  const hasMore =
    typeof value === 'string'
      ? text !== JSON.stringify(shorten(value, MAX_TEXT))
      : contentsOf(value, 1)?.size;
  return hasMore
    ? html`<div class="value">${disclosure(line, () => renderContents(value))}</div>`
    : html`<p class="value leaf">${line}</p>`;
}
