/**
 * Vue changes state in place, so a state gets its own copy of each foreign value: one that others
 * hold too, such as another team's array, an earlier snapshot or the initial state.
 */
import { isReadonly, reactive, toRaw, type Ref } from 'vue';
import {
  addEntries,
  dataOf,
  emptyLike,
  entriesOf,
  fieldsOf,
  isCollection,
  isContainer,
  isRecord,
  type Entry,
} from './containers.js';
import { foreign, keepIfFrozen, lastSnapshots, markStore, owned, templates } from './ownership.js';
import { isPlainRef } from './refs.js';

/** Maps a foreign container to the state's own copy of it. */
export type Copies = Map<object, object>;

/**
 * Copies a foreign value deeply, and returns any other value as it is. Until the copy is changed,
 * Strux publishes the original in its place.
 */
export function ownCopyOf(value: unknown, copies: Copies): unknown {
  const original = toRaw(value) as object;
  if (!foreign.has(original)) return value;
  let copy = copies.get(original);
  if (copy) return copy;
  copies.set(original, (copy = emptyLike(original)));
  owned.add(copy);
  if (templates.has(original) && isRecord(original)) return copyFields(original, copy, copies);
  lastSnapshots.set(copy, original);
  const copyEntry = ([key, item]: Entry): Entry => [
    ownCopyOf(key, copies),
    ownCopyOf(item, copies),
  ];
  addEntries(copy, entriesOf(original).map(copyEntry));
  return copy;
}

/** Copies an object of an initial state by its descriptors, so that getters and setters stay live. */
export function copyFields(template: object, copy: object, copies: Copies): object {
  const fields = fieldsOf(template);
  for (const [key, field] of fields) {
    // The template may be frozen, and its copy must not be.
    const data = 'value' in field && { value: ownCopyOf(field.value, copies), writable: true };
    Object.defineProperty(copy, key as PropertyKey, { ...field, ...data, configurable: true });
  }
  // A template with a getter cannot serve as a snapshot, since its value would change.
  if (fields.every(([, field]) => 'value' in field)) lastSnapshots.set(copy, template);
  return copy;
}

/** Walks part of a state, and replaces foreign values with copies. Run it outside any effect. */
export class Search {
  /** The state's own containers that the search has found. `refs` has the refs that it has found. */
  readonly containers = new Set<object>();
  readonly refs = new Set<Ref<unknown>>();
  /** How many entries the search has looked at. */
  cost = 0;
  readonly #copies: Copies = new Map();

  /** @param entries The entries of `raw` at which the search starts. */
  constructor(raw: object, entries: readonly Entry[]) {
    this.#replaceIn(raw, entries);
    for (const container of this.containers) this.#replaceIn(container, dataOf(container));
  }

  #replaceIn(raw: object, entries: readonly Entry[]): void {
    this.cost += entries.length;
    for (const [key, field] of entries) {
      if (typeof field !== 'object' || isReadonly(field)) continue;
      const isInRef = isPlainRef(field);
      if (isInRef) this.refs.add(field);
      const value = toRaw(isInRef ? field.value : field);
      if (!isContainer(value)) continue;
      if (!owned.has(value) && !foreign.has(value)) markStore();
      if (foreign.has(value)) {
        // Never replace a set's member, since the set finds it by identity. The same goes for a
        // map's key.
        if (!isCollection(raw) || 'get' in raw) this.#replace(raw, key, value);
      } else if (!keepIfFrozen(value)) {
        this.#keep(value);
      }
    }
  }

  #keep(container: object): void {
    owned.add(container);
    this.containers.add(container);
  }

  /**
   * Writes the copy through Vue's proxy, so that effects which have read the foreign value run
   * again.
   */
  #replace(raw: object, key: unknown, value: object): void {
    const copy = ownCopyOf(value, this.#copies) as object;
    this.#keep(copy);
    if (isCollection(raw)) (reactive(raw) as Map<unknown, unknown>).set(key, copy);
    else Reflect.set(reactive(raw), key as PropertyKey, copy);
  }
}
