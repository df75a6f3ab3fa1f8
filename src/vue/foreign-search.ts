/** Finds the values that others hold too in part of a reactive state, and replaces them with copies. */
import { isReadonly, reactive, toRaw, type Ref } from 'vue';
import { dataOf, isCollection, isContainer, type Entry } from './containers.js';
import { ownCopyOf, type Copies } from './copies.js';
import { foreign, keepIfFrozen, markStore, owned } from './ownership.js';
import { isPlainRef } from './refs.js';

/** What a search has come across. */
export interface Search {
  /** The state's own containers, the new copies among them. */
  readonly containers: Set<object>;
  readonly refs: Set<Ref<unknown>>;
  /** How many entries the search has looked at. */
  cost: number;
}

/** Searches everything under the `start` entries of `root`. Call outside any effect. */
export function replaceForeign(root: object, start: readonly Entry[]): Search {
  const search: Search = { containers: new Set(), refs: new Set(), cost: 0 };
  const copies: Copies = new Map();

  function visit(raw: object, key: unknown, field: unknown): void {
    search.cost++;
    if (typeof field !== 'object' || isReadonly(field)) return;
    const isInRef = isPlainRef(field);
    if (isInRef) search.refs.add(field);
    const value = toRaw(isInRef ? field.value : field);
    if (!isContainer(value)) return;
    if (!owned.has(value) && !foreign.has(value)) markStore();
    if (foreign.has(value)) return replace(raw, key, value);
    if (keepIfFrozen(value)) return;
    owned.add(value);
    search.containers.add(value);
  }

  function replace(raw: object, key: unknown, value: object): void {
    // A set finds its members by identity, so they stay. So do a map's keys, which are not visited.
    if (isCollection(raw) && !('get' in raw)) return;
    const copy = ownCopyOf(value, copies) as object;
    search.containers.add(copy);
    // Write through Vue's proxy, so that effects which have read the foreign value run again.
    if (isCollection(raw)) (reactive(raw) as Map<unknown, unknown>).set(key, copy);
    else Reflect.set(reactive(raw), key as PropertyKey, copy);
  }

  for (const [key, field] of start) visit(root, key, field);
  for (const raw of search.containers)
    for (const [key, field] of dataOf(raw)) visit(raw, key, field);
  return search;
}
