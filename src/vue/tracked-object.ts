import { isProxy, reactive, toRaw, type ReactiveEffect } from 'vue';
import { getOwn } from '../core/own.js';
import type { Slice } from '../core/protocol.js';
import { markForeign, ownCopyOf } from './foreign.js';
import { KeyTracker } from './key-tracker.js';
import { snapshotOf } from './snapshot.js';
import { createEffect, untracked } from './untracked.js';

interface Callbacks {
  /** Called at the write. */
  onChange(key: string): void;
  /** The key keeps its last snapshot. */
  onUnreadable(key: string, error: unknown): void;
}

/** A reactive object that is read and written as plain snapshots. Only changed keys are walked. */
export class TrackedObject {
  readonly state: Record<string, unknown>;
  readonly #trackers = new Map<string, KeyTracker>();
  readonly #changed = new Set<string>();
  readonly #keys: ReactiveEffect<string[]>;
  readonly #callbacks: Callbacks;

  constructor(initial: Slice, callbacks: Callbacks) {
    // By descriptors, so that getters and refs stay live. A frozen object's would be read-only.
    const fields = Object.entries(Object.getOwnPropertyDescriptors(toRaw(initial)));
    const raw = {};
    for (const [key, field] of fields) {
      const writable = 'value' in field && { writable: true };
      Object.defineProperty(raw, key, { ...field, ...writable, configurable: true });
      if (!isProxy(initial)) markForeign(field.value);
    }
    this.state = reactive(raw);
    this.#callbacks = callbacks;
    this.#keys = createEffect(
      () => Object.keys(this.state),
      () => this.#trackAdded(),
    );
    for (const key of this.#keys.run()) this.#track(key);
  }

  /** Makes the snapshots of the keys that have changed, and so tracks what was added to them. */
  refresh(): void {
    for (const key of this.#changed) {
      const tracker = this.#trackers.get(key)!;
      this.#changed.delete(key);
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
    return Object.fromEntries(Array.from(this.#trackers, ([key, { snapshot }]) => [key, snapshot]));
  }

  write(next: Slice): void {
    const present = this.read();
    untracked(() => {
      for (const key of Object.keys(present)) if (!Object.hasOwn(next, key)) delete this.state[key];
      for (const [key, value] of Object.entries(next)) {
        if (Object.hasOwn(present, key) && Object.is(value, getOwn(present, key))) continue;
        // Vue would set the prototype.
        if (key === '__proto__' && !Object.hasOwn(present, key)) continue;
        // Core's `publish` passes on a proxy as it is, and that is somebody's live state.
        const plain = isProxy(value) ? snapshotOf(value) : value;
        markForeign(plain);
        // It leaves a getter alone, where an assignment would throw.
        Reflect.set(this.state, key, ownCopyOf(plain));
      }
    });
  }

  stop(): void {
    this.#keys.stop();
    for (const tracker of this.#trackers.values()) tracker.stop();
  }

  #track(key: string): KeyTracker {
    const tracker = new KeyTracker(this.state, key, () => this.#noteChange(key));
    this.#trackers.set(key, tracker);
    this.#changed.add(key);
    return tracker;
  }

  #trackAdded(): void {
    for (const key of Object.keys(toRaw(this.state))) {
      if (this.#trackers.has(key)) continue;
      const tracker = this.#track(key);
      this.#noteChange(key);
      tracker.replaceForeign();
    }
  }

  #noteChange(key: string): void {
    this.#changed.add(key);
    this.#callbacks.onChange(key);
  }
}
