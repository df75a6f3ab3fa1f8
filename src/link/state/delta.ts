/** Turns a change into its difference from the slice that both ends hold, and back. */
import type { Slice } from '../../core/protocol/index.js';
import { getOwn, setOwn } from '../../core/util/objects.js';
import type { Details } from '../format/messages.js';

export interface Delta {
  values: Record<string, unknown>;
  details?: Details | undefined;
}

/** Whether both slices have the same value for `key`. `NaN` equals itself, so it is not sent again. */
function sharesEntry(slice: Slice, other: Slice, key: string): boolean {
  return Object.hasOwn(other, key) && Object.is(slice[key], other[key]);
}

function list(delta: Delta, field: 'removed' | 'same' | 'added', key: string): void {
  ((delta.details ??= {})[field] ??= []).push(key);
}

export function createDelta(held: Slice, state: Slice, previous: Slice): Delta {
  const delta: Delta = { values: {}, details: undefined };
  for (const key of Object.keys(state)) {
    if (!sharesEntry(state, held, key)) delta.values = setOwn(delta.values, key, state[key]);
  }
  for (const key of Object.keys(held)) {
    if (!Object.hasOwn(state, key)) list(delta, 'removed', key);
    if (!Object.hasOwn(previous, key)) list(delta, 'added', key);
  }
  if (previous === held) return delta;

  // `previous` is not what the other end holds, so rules there need the old values too. That happens
  // when an instance publishes over its initial state, or after another instance of its name.
  for (const key of Object.keys(previous)) {
    if (sharesEntry(previous, held, key)) continue;
    if (sharesEntry(previous, state, key)) {
      list(delta, 'same', key);
    } else {
      const details = (delta.details ??= {});
      details.before = setOwn(details.before ?? {}, key, previous[key]);
    }
  }
  return delta;
}

/** Removes from `delta` the values that `canCross` refuses. The other end then lacks those keys. */
export function prune(delta: Delta, canCross: (key: string, value: unknown) => boolean): void {
  const parts = [
    [delta.values, 'removed'],
    [delta.details?.before ?? {}, 'added'],
  ] as const;
  for (const [values, field] of parts) {
    for (const [key, value] of Object.entries(values)) {
      if (canCross(key, value)) continue;
      delete values[key];
      list(delta, field, key);
    }
  }
}

export function applyDelta(
  held: Slice,
  values: Slice,
  details: Details | undefined,
): { state: Slice; previous: Slice } {
  const state = { ...held, ...values };
  if (!details) return { state, previous: held };

  const { removed = [], before, same = [], added = [] } = details;
  for (const key of removed) delete state[key];
  let previous = { ...held, ...before };
  for (const key of added) delete previous[key];
  for (const key of same) {
    if (Object.hasOwn(state, key)) previous = setOwn(previous, key, getOwn(state, key));
    else delete previous[key];
  }
  return { state, previous };
}
