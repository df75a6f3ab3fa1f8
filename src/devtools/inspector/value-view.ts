import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { contentsOf, preview, shorten } from '../values.js';
import { disclosure } from './disclosure.js';

const MAX_ENTRIES = 100;
const MAX_NAME = 60;

/** Any name or key, cut to a length that a line can hold. */
export function showName(name: string): string {
  return shorten(name, MAX_NAME);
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

/** A labelled preview, which opens if the value has entries. */
export function renderValue(label: string, value: unknown): TemplateResult {
  const line = html`<span class="key">${showName(label)}:</span> ${preview(value)}`;
  return contentsOf(value, 1)?.size
    ? html`<div class="value">${disclosure(line, () => renderEntries(value))}</div>`
    : html`<p class="value leaf">${line}</p>`;
}
