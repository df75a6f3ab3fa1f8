import type { PublishDetails, Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { getOwn, pick, setOwn } from '../util/objects.js';
import type { PendingUpdates } from './external-update.js';
import type { StateOptions } from './state-host.js';

const NAMES_EVERY_KEY: PublishDetails = { names: () => true };

/** Whether `persist` saves any key of a name. Every instance of the name then shares those keys. */
export function isSaved(name: string): boolean {
  return runtime.keepers.size > 0 && runtime.keepers.has(name);
}

export function savedKeys(name: string): string[] {
  return [...(runtime.keepers.get(name) ?? [])].flatMap(({ keys }) => keys);
}

function omit(values: Slice, key: string): Slice {
  const { [key]: _omitted, ...others } = values;
  return others;
}

/** One component as a source: which keys it publishes, and which old values its changes have. */
export class Publisher {
  name: string;
  keys: readonly string[] | undefined;
  readonly sharesAll: boolean;
  published: Slice | undefined;
  /** The values that the component last published or took from its name, or else its initial ones. */
  baseline!: Slice;
  /** The external updates that will change the baseline once the framework has committed them. */
  pending: PendingUpdates | undefined;

  constructor({ name, keys, isShared }: StateOptions) {
    this.name = name;
    this.keys = keys;
    this.sharesAll = isShared;
  }

  /** Whether any keys belong to the name: all of them, or those that `persist` saves. */
  get isShared(): boolean {
    return this.sharesAll || isSaved(this.name);
  }

  /** `state` as it will be after the pending external updates. */
  afterPending(state: Slice): Slice {
    return this.pending?.applyTo(state) ?? state;
  }

  /** Those of `values` that belong to the name. */
  pickShared(values: Slice): Slice {
    return pick(pick(values, this.#sharedKeys()), this.keys);
  }

  /** The name's values. Saved values outlast a `forget`, so that no instance saves its defaults over them. */
  sharedValues(): Slice {
    if (!this.isShared) return {};
    let saved: Slice = {};
    for (const call of runtime.keepers.get(this.name) ?? []) saved = { ...saved, ...call.saved };
    return this.pickShared({ ...saved, ...runtime.getSlice(this.name) });
  }

  /** Publishes the initial state, with no old values. Shared state only fills what the slice lacks. */
  publishInitial(): void {
    const slice = this.sharesAll ? runtime.getSlice(this.name) : undefined;
    if (slice && Object.keys(this.baseline).every((key) => Object.hasOwn(slice, key))) {
      this.published = this.baseline;
    } else {
      this.publish(this.baseline, NAMES_EVERY_KEY, {});
    }
  }

  /** @param state The whole state, as a copy that nobody else holds. */
  publish(state: Slice, details: PublishDetails | undefined, previous = this.baseline): void {
    if (this.keys?.length === 0) return;
    const before = this.baseline;
    this.baseline = this.published = pick(state, this.keys);
    if (this.isShared) this.merge(this.published, before, previous, details);
    else runtime.publish(this.name, this.published, previous, details);
  }

  /**
   * Publishes the state of a component that shares keys. A shared key replaces the slice's value only
   * if it differs from `before`. The other shared keys are defaults, which fill what the slice lacks.
   */
  merge(state: Slice, before: Slice, previous = before, details?: PublishDetails): void {
    const keys = this.#sharedKeys();
    const slice = pick(runtime.getSlice(this.name) ?? {}, keys);
    const defaults = new Set<string>();
    let merged = { ...state, ...slice };
    let oldValues = keys ? { ...previous, ...slice } : slice;
    for (const key of Object.keys(pick({ ...before, ...state }, keys))) {
      const value = getOwn(state, key);
      const isMissing = !Object.hasOwn(slice, key);
      if (isMissing && keys) oldValues = omit(oldValues, key);
      if (!Object.is(value, getOwn(before, key))) {
        // A pending external update is older than this value, and must not replace it.
        this.pending?.withdraw(key);
        merged = setOwn(merged, key, value);
      } else if (isMissing) {
        defaults.add(key);
      }
    }
    const names = (key: string): boolean => !!details?.names(key);
    runtime.publish(this.name, merged, oldValues, { names, isUnsaved: (key) => defaults.has(key) });
  }

  /** The keys that belong to the name, or `undefined` if all do. */
  #sharedKeys(): readonly string[] | undefined {
    return this.sharesAll ? undefined : savedKeys(this.name);
  }
}
