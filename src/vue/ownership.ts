/**
 * Vue changes state in place, so state must hold nothing that others hold too: another team's value,
 * an earlier snapshot, or the initial state. These sets tell such a foreign value from a state's own.
 */
import { isProxy, isRef } from 'vue';
import { isObject, store } from '../core/binding/index.js';
import { dataOf, entriesOf, fieldsOf, isContainer, keptWhole } from './containers.js';

/** Containers (plain objects, arrays, maps and sets) that others hold too, and that must not change. */
export const foreign = new WeakSet<object>();

/** The foreign containers that were first seen in an initial state. Their copies keep their getters. */
export const templates = new WeakSet<object>();

/** Containers that are, or have been, part of a reactive state. */
export const owned = new WeakSet<object>();

/** Maps an owned container to its last snapshot, or to the foreign container that it is a copy of. */
export const lastSnapshots = new WeakMap<object, object>();

/**
 * Finds the containers in `value` that are neither foreign nor owned. `isLive` says whether `value`
 * also holds a proxy, a ref or an owned container.
 */
function survey(value: unknown): { unknown: Set<object>; isLive: boolean } {
  const result = { unknown: new Set<object>(), isLive: false };
  const pending = [value];
  while (pending.length) {
    const next = pending.pop();
    if (typeof next !== 'object' || !next || foreign.has(next) || result.unknown.has(next))
      continue;
    try {
      if (isProxy(next) || isRef(next) || owned.has(next)) {
        result.isLive = true;
      } else if (isContainer(next)) {
        result.unknown.add(next);
        for (const entry of entriesOf(next)) pending.push(...entry);
      }
    } catch {
      // Another team's getter has thrown. If the value is ever copied, the error shows then.
    }
  }
  return result;
}

/**
 * Adds a frozen or sealed value to `keptWhole` and returns true. Returns false for another team's
 * value, which is copied, and for one that holds live state or has a getter, which needs a snapshot.
 */
export function keepIfFrozen(raw: object): boolean {
  if (Object.isExtensible(raw) || owned.has(raw)) return false;
  markStore();
  const hasGetter = isObject(raw) && fieldsOf(raw).some(([, field]) => !!field.get);
  if (foreign.has(raw) || hasGetter || survey(raw).isLive) return false;
  keptWhole.add(raw);
  return true;
}

/** Marks the plain containers in an initial state as templates, which each instance copies. */
export function markTemplates(initial: object): void {
  // An initial state that is frozen itself is a constant to start from, so its frozen parts are copied.
  const keepsFrozen = Object.isExtensible(initial);
  const pending = dataOf(initial).flat();
  while (pending.length) {
    const next = pending.pop();
    if (isProxy(next) || !isContainer(next) || foreign.has(next) || owned.has(next)) continue;
    if (keepsFrozen && keepIfFrozen(next)) continue;
    foreign.add(next);
    templates.add(next);
    for (const entry of dataOf(next)) pending.push(...entry);
  }
}

/** Marks a value as foreign and returns true, unless a part of it is somebody's live state. */
export function markIfPlain(value: unknown): boolean {
  if (typeof value !== 'object') return true;
  const { unknown, isLive } = survey(value);
  if (!isLive) for (const container of unknown) foreign.add(container);
  return !isLive;
}

/** The states of the store, and the slices, that `markStore` has been through. */
const marked = new WeakSet<object>();

/** Marks the store's values as foreign, since `select`, `appState` or a prop may bring one to a state. */
export function markStore(): void {
  const appState = store.getState();
  if (marked.has(appState)) return;
  marked.add(appState);
  foreign.add(appState);
  for (const slice of Object.values(appState)) {
    if (marked.has(slice)) continue;
    marked.add(slice);
    if (!markIfPlain(slice)) Object.values(slice).forEach(markIfPlain);
  }
}
