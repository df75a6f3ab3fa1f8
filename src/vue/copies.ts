/** Giving a reactive state copies of its own in place of foreign values. */
import { isReadonly, isRef, reactive, toRaw, type Ref } from 'vue';
import {
  addEntries,
  emptyLike,
  entriesOf,
  isCollection,
  isContainer,
  type Entry,
} from './containers.js';
import { foreign, lastSnapshots, markStore, owned } from './ownership.js';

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
  lastSnapshots.set(copy, original);
  const copyEntry = ([key, item]: Entry): Entry => [
    ownCopyOf(key, copies),
    ownCopyOf(item, copies),
  ];
  addEntries(copy, entriesOf(original).map(copyEntry));
  return copy;
}

/** A ref that holds its value itself, unlike a computed, a model or a prop. Vue has no test for it. */
function isPlainRef(value: unknown): value is Ref<unknown> {
  return isRef(value) && '_rawValue' in value;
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
    for (const container of this.containers) this.#replaceIn(container, entriesOf(container));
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
      if (!foreign.has(value)) this.#keep(value);
      // A set's members stay, since it finds them by identity. So do a map's keys.
      else if (!isCollection(raw) || 'get' in raw) this.#replace(raw, key, value);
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
