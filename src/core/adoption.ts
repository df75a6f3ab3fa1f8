import { isShallowEqual } from './own.js';
import type { Slice } from './protocol.js';

/** A return to the initial state, in `keys` or else in every key, but for those that are `spared`. */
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

/** An update by which an instance takes what belongs to its name. It publishes nothing. */
export class Adoption {
  /** Until it is committed, a key is taken out if the instance has a newer value for it. */
  values: Record<string, unknown>;
  /** It comes before `values`, and voids the instance's earlier updates. */
  readonly reset: Reset | undefined;

  constructor(values: Record<string, unknown>, reset?: Reset) {
    this.values = values;
    this.reset = reset;
  }

  /** What the instance has changed itself is about to be published, and so is newer. */
  yieldTo(isChanged: (key: string) => boolean): void {
    if (this.reset) return;
    for (const key of Object.keys(this.values)) if (isChanged(key)) delete this.values[key];
  }

  giveWayTo(newer: Adoption): void {
    this.values = { ...(newer.reset ? undefined : this.values), ...newer.values };
  }

  /** The whole next state, which is `state` itself if nothing differs. */
  applyTo(state: Slice): Slice {
    const next = { ...(this.reset ? resetState(state, this.reset) : state), ...this.values };
    return isShallowEqual(next, state) ? state : next;
  }
}
