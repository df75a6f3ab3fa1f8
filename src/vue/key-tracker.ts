import { reactive, toRaw, unref } from 'vue';
import { entriesOf, isRecord, type Entry } from './containers.js';
import { Search, type Copies } from './copies.js';
import { lastSnapshots } from './ownership.js';
import { snapshotOf } from './snapshot.js';
import { ReadTracker, untracked } from './untracked.js';

/**
 * Foreign values are replaced at each write, before the next line can change them. Vue does not say
 * where a write went, so a run of them would be quadratic. Past this many entries, only the key's
 * new value and what is appended to it are searched, and the rest waits for the snapshot.
 */
const ENTRIES_PER_RUN = 5000;

/** Has the running effect track each entry of a container, without running a getter or a computed. */
function trackEntries(raw: object): void {
  const view = reactive(raw);
  if (isRecord(raw)) for (const key of Reflect.ownKeys(view)) Reflect.has(view, key);
  else entriesOf(raw, view);
}

/** One key of a reactive object: when anything in it changes, and its snapshot. */
export class KeyTracker {
  /** What `refresh` has last made. */
  snapshot: unknown;
  /** How many entries have been searched since then. */
  #cost = 0;
  /** The key's value at the last search, and its length if it is an array. */
  #value: unknown;
  #length = 0;
  #isSearching = false;
  readonly #state: Record<string, unknown>;
  readonly #key: string;
  readonly #reads: ReadTracker;

  /** @param onChange Called at the write. */
  constructor(state: Record<string, unknown>, key: string, onChange: () => void) {
    this.#state = state;
    this.#key = key;
    this.#reads = new ReadTracker(() => {
      if (this.#isSearching) return;
      onChange();
      this.followWrite();
    });
  }

  refresh(): void {
    this.#searchAll();
    this.#cost = 0;
    this.snapshot = this.#reads.track(() => snapshotOf(this.#state[this.#key]));
  }

  /** Replaces what a write has brought in of foreign values, and tracks the rest for the next write. */
  followWrite(): void {
    if (this.#cost >= ENTRIES_PER_RUN && this.#field === this.#value) return this.#followAppends();
    const search = this.#searchAll();
    this.#reads.track(() => {
      Reflect.has(this.#state, this.#key);
      if (!search) return;
      for (const ref of search.refs) unref(ref);
      for (const raw of search.containers) trackEntries(raw);
    });
  }

  /** Call it after `refresh`. A new value that has parts of the snapshot then keeps their containers. */
  addOwnParts(copies: Copies): void {
    for (const raw of this.#searchAll()?.containers ?? []) {
      const snapshot = lastSnapshots.get(raw);
      if (snapshot) copies.set(snapshot, raw);
    }
  }

  stop(): void {
    this.#reads.stop();
  }

  /** By its descriptor, since a getter may throw, and has nothing to replace. */
  get #field(): unknown {
    return Object.getOwnPropertyDescriptor(toRaw(this.#state), this.#key)?.value;
  }

  #searchAll(): Search | undefined {
    const field = this.#field;
    if (typeof field !== 'object') return undefined;
    return this.#search(toRaw(this.#state), [[this.#key, field]]);
  }

  /** The key counts as changed until `refresh`, so writes deeper in its value need no tracking. */
  #followAppends(): void {
    this.#searchAppended();
    this.#reads.track(() => {
      Reflect.has(this.#state, this.#key);
      if (Array.isArray(this.#value)) Reflect.get(reactive(this.#value), 'length');
    });
  }

  #searchAppended(): void {
    const [array, start] = [this.#value, this.#length];
    if (!Array.isArray(array) || array.length === start) return;
    this.#search(
      array,
      array.slice(start).map((item, at): Entry => [start + at, item]),
    );
  }

  #search(raw: object, entries: readonly Entry[]): Search {
    this.#isSearching = true;
    try {
      const search = untracked(() => new Search(raw, entries));
      this.#cost += search.cost;
      this.#value = this.#field;
      this.#length = Array.isArray(this.#value) ? this.#value.length : 0;
      return search;
    } finally {
      this.#isSearching = false;
    }
  }
}
