import { reactive, toRaw, unref } from 'vue';
import { isObject } from '../core/binding/index.js';
import { entriesOf, type Entry } from './containers.js';
import type { Copies } from './copies.js';
import { replaceForeign, type Search } from './foreign-search.js';
import { lastSnapshots } from './ownership.js';
import { snapshotOf } from './snapshot.js';
import { ReadTracker, untracked } from './untracked.js';

/**
 * A foreign value is one that others hold too, such as another team's array. Each write starts a
 * search that replaces such values with copies, before the user's next line can change them. Vue
 * does not say where a write went, so a long run of writes would take quadratic time. After this
 * many entries, only a key's new value and appended rows are searched until the next `refresh`.
 */
const ENTRIES_PER_RUN = 5000;

/** Makes the running effect track each entry of a container, without running a getter or a computed. */
function trackEntries(raw: object): void {
  const view = reactive(raw);
  if (isObject(raw)) for (const key of Reflect.ownKeys(view)) Reflect.has(view, key);
  else entriesOf(raw, view);
}

/** Notices writes at any depth under one key of a reactive object, and makes that key's snapshot. */
export class KeyTracker {
  readonly key: string;
  /** Whether the tracker waits for its object's next `refresh`. */
  isChanged = true;
  /** Whether the last write was a primitive, which `followWrite` has taken as the snapshot already. */
  isUpToDate = false;
  /** A plain copy of the key's value, as of the last `refresh`. */
  snapshot: unknown;
  /** How many entries have been searched since the last `refresh`. */
  #cost = 0;
  /** The key's value at the last search, and its length if it is an array. */
  #value: unknown;
  #length = 0;
  #isSearching = false;
  readonly #state: Record<string, unknown>;
  readonly #reads: ReadTracker;

  /** @param onChange Called during a write to the key or to anything in its value. */
  constructor(state: Record<string, unknown>, key: string, onChange: () => void) {
    this.#state = state;
    this.key = key;
    this.#reads = new ReadTracker(() => {
      if (this.#isSearching) return;
      this.isUpToDate = false;
      onChange();
      this.followWrite();
    });
  }

  refresh(): void {
    this.#searchAll();
    this.#cost = 0;
    this.snapshot = this.#reads.track(this.#takeSnapshot);
  }

  readonly #takeSnapshot = (): unknown => snapshotOf(this.#state[this.key]);

  /** Copies the foreign values that a write has brought in, and tracks the key for the next write. */
  followWrite(): void {
    const field = this.#field;
    if (field !== undefined && typeof field !== 'object') {
      this.snapshot = this.#reads.track(this.#takeSnapshot);
      this.isUpToDate = true;
      this.#cost = 0;
      return;
    }
    if (this.#cost >= ENTRIES_PER_RUN && field === this.#value) return this.#followAppends();
    const search = this.#searchAll();
    this.#reads.track(() => {
      Reflect.has(this.#state, this.key);
      if (!search) return;
      for (const ref of search.refs) unref(ref);
      for (const raw of search.containers) trackEntries(raw);
    });
  }

  /**
   * Maps each part of the snapshot to its container in the state, so that a new value which reuses
   * a part, such as an unchanged row, keeps that row's reactive object. Call after `refresh`.
   */
  addOwnParts(copies: Copies): void {
    for (const raw of this.#searchAll()?.containers ?? []) {
      const snapshot = lastSnapshots.get(raw);
      if (snapshot) copies.set(snapshot, raw);
    }
  }

  stop(): void {
    this.#reads.stop();
  }

  /** The key's value, or `undefined` for a getter, which may throw and stores nothing to replace. */
  get #field(): unknown {
    return Object.getOwnPropertyDescriptor(toRaw(this.#state), this.key)?.value;
  }

  #searchAll(): Search | undefined {
    const field = this.#field;
    if (typeof field !== 'object') return undefined;
    return this.#search(toRaw(this.#state), [[this.key, field]]);
  }

  /** The key counts as changed until `refresh`, so writes deeper in its value need no tracking. */
  #followAppends(): void {
    const [array, start] = [this.#value, this.#length];
    if (Array.isArray(array) && array.length !== start) {
      const appended = array.slice(start).map((item, at): Entry => [start + at, item]);
      this.#search(array, appended);
    }
    this.#reads.track(() => {
      Reflect.has(this.#state, this.key);
      if (Array.isArray(this.#value)) Reflect.get(reactive(this.#value), 'length');
    });
  }

  #search(raw: object, entries: readonly Entry[]): Search {
    this.#isSearching = true;
    try {
      const search = untracked(() => replaceForeign(raw, entries));
      this.#cost += search.cost;
      this.#value = this.#field;
      this.#length = Array.isArray(this.#value) ? this.#value.length : 0;
      return search;
    } finally {
      this.#isSearching = false;
    }
  }
}
