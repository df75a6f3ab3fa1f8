import { isRef, reactive, toRaw } from 'vue';
import { setOwn, type Slice } from '../core/binding/index.js';
import { copyInitial, type Copies } from './copies.js';
import { KeyTracker } from './key-tracker.js';
import { copyWithLiveParts, findLiveParts, isWritable, type LiveParts } from './live-parts.js';
import { noteProps } from './refs.js';
import { asForeign } from './snapshot.js';
import { ReadTracker } from './untracked.js';

interface Callbacks {
  /** Called during a write to `key` or to anything in its value. */
  onChange(key: string): void;
  /** Called when a getter under `key` throws. The key keeps its last snapshot. */
  onUnreadable(key: string, error: unknown): void;
}

/**
 * A reactive object that Strux reads and writes as snapshots, which are plain copies. A read walks
 * only the keys that have changed. Call `replace` and `merge` outside any effect.
 */
export class TrackedObject {
  readonly state: Record<string, unknown>;
  readonly #trackers = new Map<string, KeyTracker>();
  /** The trackers that have seen a write since the last `refresh`. */
  readonly #changed: KeyTracker[] = [];
  #snapshot: Slice | undefined;
  readonly #keys = new ReadTracker(() => this.#trackAdded());
  readonly #callbacks: Callbacks;
  readonly #liveParts: LiveParts | undefined;
  /** The first snapshot, whose values `clear` brings back. */
  readonly #initial: Slice;

  constructor(initial: Slice, callbacks: Callbacks) {
    const raw = copyInitial(initial);
    noteProps();
    this.#liveParts = findLiveParts(raw);
    this.state = reactive(raw);
    this.#callbacks = callbacks;
    for (const key of this.#trackKeys()) this.#track(key);
    this.#initial = this.read();
  }

  /** Makes a new snapshot of each changed key, which also tracks the objects that the key has gained. */
  refresh(): void {
    while (this.#changed.length) {
      const tracker = this.#changed.shift()!;
      const { key } = tracker;
      tracker.isChanged = false;
      this.#snapshot = undefined;
      if (tracker.isUpToDate) continue;
      if (!Object.hasOwn(toRaw(this.state), key)) {
        tracker.stop();
        this.#trackers.delete(key);
        continue;
      }
      try {
        tracker.refresh();
      } catch (error) {
        this.#callbacks.onUnreadable(key, error);
      }
    }
  }

  read(): Slice {
    this.refresh();
    if (this.#snapshot) return this.#snapshot;
    let values: Record<string, unknown> = {};
    for (const [key, { snapshot }] of this.#trackers) values = setOwn(values, key, snapshot);
    return (this.#snapshot = values);
  }

  /** Makes the state equal to a snapshot. */
  replace(next: Slice): void {
    for (const key of Object.keys(this.read()))
      if (!Object.hasOwn(next, key) && this.#isWritable(key)) delete this.state[key];
    this.merge(next);
  }

  /** Sets the keys whose snapshots differ from these values. */
  merge(values: Slice): void {
    const present = this.read();
    const copies: Copies = new Map();
    for (const key of Object.keys(values)) {
      const value = values[key];
      const isSame = Object.hasOwn(present, key) && Object.is(value, present[key]);
      if (isSame || !this.#isWritable(key)) continue;
      this.#trackers.get(key)?.addOwnParts(copies);
      const isInitial = value === this.#initial[key];
      const part = this.#liveParts?.get(key);
      this.state[key] = copyWithLiveParts(asForeign(value), part, copies, isInitial);
    }
  }

  /** Sets a key that holds a primitive, which needs no copy. Returns false for any other key. */
  setPrimitive(key: string, value: unknown): boolean {
    const field = Object.getOwnPropertyDescriptor(toRaw(this.state), key);
    if (!field?.writable || typeof field.value === 'object') return false;
    this.state[key] = value;
    return true;
  }

  /** Whether the key is, or holds, a getter, a ref or a computed, or cannot be written. */
  isComputed(key: string): boolean {
    const field = Object.getOwnPropertyDescriptor(toRaw(this.state), key);
    return !field?.writable || isRef(field.value) || !!this.#liveParts?.has(key);
  }

  stop(): void {
    this.#keys.stop();
    for (const tracker of this.#trackers.values()) tracker.stop();
  }

  /** False for a getter, a read-only computed, a prop, and a `__proto__` that is not yet a key. */
  #isWritable(key: string): boolean {
    const field = Object.getOwnPropertyDescriptor(toRaw(this.state), key);
    return field ? isWritable(field) : key !== '__proto__';
  }

  #track(key: string): KeyTracker {
    const tracker: KeyTracker = new KeyTracker(this.state, key, () => this.#noteChange(tracker));
    this.#trackers.set(key, tracker);
    this.#changed.push(tracker);
    return tracker;
  }

  #trackKeys(): string[] {
    return this.#keys.track(() => Object.keys(this.state));
  }

  #trackAdded(): void {
    for (const key of this.#trackKeys()) {
      if (this.#trackers.has(key)) continue;
      const tracker = this.#track(key);
      this.#noteChange(tracker);
      tracker.followWrite();
    }
  }

  #noteChange(tracker: KeyTracker): void {
    if (!tracker.isChanged) this.#changed.push(tracker);
    tracker.isChanged = true;
    this.#callbacks.onChange(tracker.key);
  }
}
