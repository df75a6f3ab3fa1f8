/** The updates that come from a component's name and not from the component: shared values, and `clear`. */
import type { Slice } from '../protocol/index.js';
import { getOwn, isShallowEqual } from '../util/objects.js';

/** A return to the initial state: in `keys` or else in every key, apart from those that are `spared`. */
export interface Reset {
  readonly initialState: Slice;
  readonly keys: readonly string[] | undefined;
  readonly spared: readonly string[];
}

function resetState(state: Slice, { initialState, keys, spared }: Reset): Slice {
  const isReset = (key: string): boolean => (keys?.includes(key) ?? true) && !spared.includes(key);
  return Object.fromEntries([
    ...Object.entries(state).filter(([key]) => !isReset(key)),
    ...Object.entries(initialState).filter(([key]) => isReset(key)),
  ]);
}

/** One such update. Committing it publishes nothing. */
export class ExternalUpdate {
  values: Record<string, unknown>;
  /** A reset comes before `values`, and voids the component's earlier updates. */
  readonly reset: Reset | undefined;

  constructor(values: Record<string, unknown>, reset?: Reset) {
    this.values = values;
    this.reset = reset;
  }

  /** Drops the keys that the component has changed in the same batch. Its own values are newer. */
  yieldTo(isChanged: (key: string) => boolean): void {
    if (this.reset) return;
    for (const key of Object.keys(this.values)) if (isChanged(key)) delete this.values[key];
  }

  /** The whole next state, which is `state` itself if nothing differs. */
  applyTo(state: Slice): Slice {
    const next = { ...(this.reset ? resetState(state, this.reset) : state), ...this.values };
    return isShallowEqual(next, state) ? state : next;
  }

  /** Notes what setters have made of the values, so that this is not published as the component's change. */
  readBack(state: Slice, hasSetter = (_key: string): boolean => true): void {
    for (const key of Object.keys(this.values).filter(hasSetter))
      this.values[key] = getOwn(state, key);
  }
}

/** The external updates of one component that its framework has yet to commit. */
export class PendingUpdates {
  /** Oldest first. */
  readonly #all = new Set<ExternalUpdate>();
  #resets = 0;
  /** The last result of `applyTo`, which keeps a burst of writes linear. */
  #known: { readonly from: Slice; to: Slice } | undefined;

  get isEmpty(): boolean {
    return !this.#all.size;
  }

  get hasReset(): boolean {
    return this.#resets > 0;
  }

  add(update: ExternalUpdate): void {
    this.#all.add(update);
    if (update.reset) this.#resets++;
    if (this.#known) this.#known.to = update.applyTo(this.#known.to);
  }

  /** What a state will be once all of the updates are committed. */
  applyTo(from: Slice): Slice {
    if (this.#known?.from !== from) {
      this.#known = { from, to: [...this.#all].reduce((state, next) => next.applyTo(state), from) };
    }
    return this.#known.to;
  }

  withdraw(key: string): void {
    this.#known = undefined;
    for (const { values } of this.#all) delete values[key];
  }

  /** Returns false if the update was committed before. */
  commit(update: ExternalUpdate): boolean {
    if (!this.#all.has(update)) return false;
    this.#known = undefined;
    for (const older of this.#all) {
      if (older === update) break;
      // React commits the older update later, and then applies this one on top again.
      older.values = { ...(update.reset ? undefined : older.values), ...update.values };
    }
    if (update.reset) this.#resets--;
    return this.#all.delete(update);
  }
}
