import type { Batch } from './batch.js';
import type { Intent, Member, Slice } from './protocol.js';
import { runtime } from './runtime.js';

/** One instance as a source: which keys leave it, and which old values its changes have. */
export class Publisher implements Member {
  name: string;
  /** The only keys that leave it, if it has such a list. */
  keys: readonly string[] | undefined;
  initial: Slice | undefined;
  published: Slice | undefined;

  constructor(name: string, keys: readonly string[] | undefined) {
    this.name = name;
    this.keys = keys;
  }

  /** `state` is a copy that nobody else holds, here and below. */
  setInitial(state: Slice): void {
    this.initial = this.#pick(state);
  }

  /** Publishes the initial state, with no old values. */
  publishInitial(): void {
    this.#publish(this.initial!, {}, { names: () => true });
  }

  /** Publishes the state that a batch has committed. */
  publishBatch(state: Slice, batch: Batch): void {
    this.#publish(state, this.published ?? this.initial!, batch);
  }

  #publish(state: Slice, previous: Slice, intent: Intent): void {
    if (this.keys?.length === 0) return;
    this.published = this.#pick(state);
    runtime.publish(this.name, this.published, previous, intent);
  }

  #pick(state: Slice): Slice {
    const { keys } = this;
    return keys
      ? Object.fromEntries(Object.entries(state).filter(([key]) => keys.includes(key)))
      : state;
  }
}
