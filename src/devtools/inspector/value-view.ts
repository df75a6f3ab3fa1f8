import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { contentsOf, preview, shorten } from '../values.js';
import { disclosure } from './disclosure.js';

const MAX_ENTRIES = 100;
const MAX_NAME = 60;
const MAX_TEXT = 5000;

/** Any name or key, cut to a length that a line can hold. */
export function showName(name: string): string {
  return shorten(name, MAX_NAME);
}

/** A rule's key, with the observer's key that it goes into. */
export function showKey(key: string, into: string | undefined): string {
  return into ? `${showName(key)} → ${showName(into)}` : showName(key);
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
