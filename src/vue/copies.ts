/** Giving a reactive state copies of its own in place of foreign values. */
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

/** By foreign container, the one that stands for it in the state. */
export type Copies = Map<object, object>;

/** A deep copy of a foreign value, or any other value itself. Unchanged, it is published as the original. */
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

/** One pass over part of a state, which replaces what is foreign in it. Run it outside any effect. */
export class Search {
  /** The state's own containers that it has come by, and the refs. */
  readonly containers = new Set<object>();
  readonly refs = new Set<Ref<unknown>>();
  /** How many entries it has looked at. */
  cost = 0;
  readonly #copies: Copies = new Map();

  /** @param entries Those entries of `raw` to start from. */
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
        // A set's members stay, since it finds them by identity. So do a map's keys.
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

  /** It writes through the proxy, so that whoever has read the foreign value reads again. */
  #replace(raw: object, key: unknown, value: object): void {
    const copy = ownCopyOf(value, this.#copies) as object;
    this.#keep(copy);
    if (isCollection(raw)) (reactive(raw) as Map<unknown, unknown>).set(key, copy);
    else Reflect.set(reactive(raw), key as PropertyKey, copy);
  }
}
