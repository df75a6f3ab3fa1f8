import type { Batch } from './batch.js';
import { isKept, keptKeys } from './kept-keys.js';
import { getOwn, pick, setOwn } from './own.js';
import type { Intent, Member, Slice } from './protocol.js';
import { runtime } from './runtime.js';

function omit(values: Slice, key: string): Slice {
  const { [key]: _omitted, ...others } = values;
  return others;
}

const NAMES_EVERY_KEY: Intent = { names: () => true };

/** One instance as a source: which keys leave it, and which old values its changes have. */
export class Publisher implements Member {
  name: string;
  /** The only keys that leave it, if it has such a list. */
  keys: readonly string[] | undefined;
  protected readonly sharesAll: boolean;
  initialState: Slice | undefined;
  initial: Slice | undefined;
  published: Slice | undefined;
  /** What it last published or took from its name, or else its initial state. */
  protected ownValues!: Slice;

  constructor(name: string, keys: readonly string[] | undefined, sharesAll: boolean) {
    this.name = name;
    this.keys = keys;
    this.sharesAll = sharesAll;
  }

  /** Whether any of its keys belong to its name: all of them, or those that `persist` saves. */
  get isShared(): boolean {
    return this.sharesAll || isKept(this.name);
  }

  /** `state` is a copy that nobody else holds, here and below. */
  setInitial(state: Slice): void {
    this.initialState = state;
    this.ownValues = this.initial = pick(state, this.keys);
  }

  /** Publishes the initial state, with no old values. If shared, it only fills what the slice lacks. */
  publishInitial(): void {
    const slice = this.sharesAll ? runtime.getSlice(this.name) : undefined;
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

  /** Publishes changes of shared keys that the instance has not committed, and may never commit. */
  protected publishUncommitted(before: Slice, changes: Slice): void {
    this.#merge({ ...before, ...changes }, before, before, undefined);
  }

  /** The keys that belong to `name`, or `undefined` if all do. */
  protected sharedKeys(name: string): readonly string[] | undefined {
    return this.sharesAll ? undefined : keptKeys(name);
  }

  /** Called for each key that a shared instance has changed, just before the slice gets it. */
  protected willShare(_key: string): void {}

  #publish(state: Slice, previous: Slice, intent: Intent | undefined): void {
    if (this.keys?.length === 0) return;
    const before = this.ownValues;
    this.ownValues = this.published = pick(state, this.keys);
    if (this.isShared) this.#merge(this.published, before, previous, intent);
    else runtime.publish(this.name, this.published, previous, intent);
  }

  /** In shared keys, only what it has changed replaces a value. Its others fill what the slice lacks. */
  #merge(state: Slice, before: Slice, previous: Slice, intent: Intent | undefined): void {
    const keys = this.sharedKeys(this.name);
    const slice = pick(runtime.getSlice(this.name) ?? {}, keys);
    const filled = new Set<string>();
    let merged = { ...state, ...slice };
    let oldValues = keys ? { ...previous, ...slice } : slice;
    for (const key of Object.keys(pick({ ...before, ...state }, keys))) {
      const value = getOwn(state, key);
      const isMissing = !Object.hasOwn(slice, key);
      if (isMissing && keys) oldValues = omit(oldValues, key);
      if (!Object.is(value, getOwn(before, key))) {
        this.willShare(key);
        merged = setOwn(merged, key, value);
      } else if (isMissing) {
        filled.add(key);
      }
    }
    const names = (key: string): boolean => !!intent?.names(key);
    runtime.publish(this.name, merged, oldValues, { names, isUnsaved: (key) => filled.has(key) });
  }
}
