import { contentsOf, preview, shorten } from './values.js';

const MAX_DEPTH = 12;
const MAX_ENTRIES = 1000;
const MAX_TEXT = 10_000;
/** Shared parts are copied each time that they occur, so a small value can unfold into a vast one. */
const MAX_VALUES = 10_000;

/** A bounded copy that `JSON.stringify` takes. What JSON cannot hold becomes a short preview. */
export function toJson(root: unknown): unknown {
  let remaining = MAX_VALUES;

  function copy(value: unknown, parents: readonly unknown[]): unknown {
    if (typeof value === 'string') return shorten(value, MAX_TEXT);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (parents.includes(value)) return '(circular)';
    if (remaining <= 0) return '…';
    const contents = parents.length < MAX_DEPTH && contentsOf(value, MAX_ENTRIES);
    if (!contents) return preview(value);

    remaining -= contents.entries.length;
    const path = [...parents, value];
    const entries = contents.entries.map(([key, item]) => [key, copy(item, path)] as const);
    const omitted = contents.size - entries.length;
    if (omitted) entries.push(['…', `${omitted} more`]);
    return contents.isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  return copy(root, []);
}
