/**
 * Vue changes state in place, so state must hold nothing that others hold too: another team's value,
 * an earlier snapshot, or the initial state. Such a foreign value is replaced by a copy.
 */
import { isProxy, isReadonly, reactive, toRaw, unref } from 'vue';
import { runtime } from '../core/runtime.js';
import {
  addEntries,
  emptyLike,
  entriesOf,
  isCollection,
  isContainer,
  type Entry,
} from './containers.js';

/** With each container, all that it held when it was added is in here too. */
export const foreign = new WeakSet<object>();

/** For a container in reactive state, what was last published for it, or what it is a copy of. */
export const lastSnapshots = new WeakMap<object, object>();

export function markForeign(value: unknown): void {
  if (typeof value !== 'object') return;
  const pending: unknown[] = [value];
  while (pending.length) {
    const next = pending.pop();
    if (typeof next !== 'object' || !next || foreign.has(next)) continue;
    try {
      if (isProxy(next) || !isContainer(next)) continue;
      foreign.add(next);
      for (const entry of entriesOf(next)) pending.push(...entry);
    } catch {
      // Another team's getter has thrown. That only matters if the value is copied, and shows then.
    }
  }
}

function isForeign(value: unknown): boolean {
  return foreign.has(toRaw(value) as object);
}

/** A deep copy of a foreign value, or any other value itself. Unchanged, it is published as the original. */
export function ownCopyOf(value: unknown, copies = new Map<object, object>()): unknown {
  if (!isForeign(value)) return value;
  const original = toRaw(value) as object;
  let copy = copies.get(original);
  if (copy) return copy;
  copies.set(original, (copy = emptyLike(original)));
  lastSnapshots.set(copy, original);
  addEntries(
    copy,
    entriesOf(original).map((entry) => ownEntry(entry, copies)),
  );
  return copy;
}

function ownEntry([key, value]: Entry, copies: Map<object, object>): Entry {
  return [ownCopyOf(key, copies), ownCopyOf(value, copies)];
}

/**
 * Replaces what is foreign under one key of a reactive object. Call it outside any effect.
 *
 * @returns The containers that it has searched, which are all that the key holds.
 */
export function replaceForeign(state: object, key: string): Set<object> {
  markForeign(runtime.getState());
  const copies = new Map<object, object>();
  const own = new Set<object>();

  /** Whether `value` has to be replaced. If not, it is looked into later. */
  function check(value: unknown): boolean {
    if (typeof value !== 'object' || isReadonly(value)) return false;
    const raw = toRaw(unref(value));
    if (isForeign(raw)) return true;
    if (isContainer(raw)) own.add(raw);
    return false;
  }

  // The writes go through the proxy, so that whoever has read the foreign value reads again.
  function replaceIn(raw: object, entries: readonly Entry[]): void {
    const found = entries.filter(([key, value]) => [check(key), check(value)].includes(true));
    if (!found.length) return;
    const proxy = reactive(raw);
    if (isCollection(raw)) {
      (proxy as Set<unknown>).clear();
      addEntries(
        proxy,
        entries.map((entry) => ownEntry(entry, copies)),
      );
    } else {
      for (const [key, value] of found)
        Reflect.set(proxy, key as PropertyKey, ownCopyOf(unref(value), copies));
    }
  }

  replaceIn(toRaw(state), [[key, Reflect.get(toRaw(state), key)]]);
  for (const raw of own) replaceIn(raw, entriesOf(raw));
  for (const copy of copies.values()) own.add(copy);
  return own;
}
