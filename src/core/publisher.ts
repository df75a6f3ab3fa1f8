import type { Batch } from './batch.js';
import { getOwn, setOwn } from './own.js';
import type { Intent, Member, Slice } from './protocol.js';
import { runtime } from './runtime.js';

const NAMES_EVERY_KEY: Intent = { names: () => true };

/** One instance as a source: which keys leave it, and which old values its changes have. */
export class Publisher implements Member {
  name: string;
  /** The only keys that leave it, if it has such a list. */
  keys: readonly string[] | undefined;
  readonly isShared: boolean;
  initialState: Slice | undefined;
  initial: Slice | undefined;
  published: Slice | undefined;
  /** What it last published or took from its name, or else its initial state. */
  protected ownValues!: Slice;

  constructor(name: string, keys: readonly string[] | undefined, isShared: boolean) {
    this.name = name;
    this.keys = keys;
    this.isShared = isShared;
  }

  /** `state` is a copy that nobody else holds, here and below. */
  setInitial(state: Slice): void {
    this.initialState = state;
    this.ownValues = this.initial = this.pick(state);
  }

  /** Publishes the initial state, with no old values. If shared, it only fills what the slice lacks. */
  publishInitial(): void {
    const slice = this.isShared ? runtime.getSlice(this.name) : undefined;
    if (slice && Object.keys(this.ownValues).every((key) => Object.hasOwn(slice, key))) {
      this.published = this.ownValues;
    } else {
      this.#publish(this.ownValues, {}, NAMES_EVERY_KEY);
    }
  }

  /** Publishes the state that a batch has committed. */
  publishBatch(state: Slice, batch: Batch | undefined): void {
    this.#publish(state, this.ownValues, batch);
  }

  protected pick(state: Slice): Slice {
    const { keys } = this;
    return keys
      ? Object.fromEntries(Object.entries(state).filter(([key]) => keys.includes(key)))
      : state;
  }

  /** Called for each key that a shared instance has changed, just before the slice gets it. */
  protected willShare(_key: string): void {}

  #publish(state: Slice, previous: Slice, intent: Intent | undefined): void {
    if (this.keys?.length === 0) return;
    const before = this.ownValues;
    this.ownValues = this.published = this.pick(state);
    if (this.isShared) this.#merge(this.published, before);
    else runtime.publish(this.name, this.published, previous, intent);
  }

  /** Only what it has changed replaces a value. Its other values fill keys that the slice lacks. */
  #merge(state: Slice, before: Slice): void {
    const slice = runtime.getSlice(this.name) ?? {};
    let merged = { ...slice };
    for (const key of Object.keys({ ...before, ...state })) {
      const value = getOwn(state, key);
      const hasChanged = !Object.is(value, getOwn(before, key));
      if (hasChanged) this.willShare(key);
      if (hasChanged || !Object.hasOwn(slice, key)) merged = setOwn(merged, key, value);
    }
    runtime.publish(this.name, merged, slice);
  }
}
