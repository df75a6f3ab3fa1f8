/** The half of a link that turns the other end's messages into ordinary changes, events and clears. */
import { clear } from '../../core/api/state.js';
import { causes } from '../../core/page/causes.js';
import type { Slice } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import type { Clearing, Details, Route } from '../format/messages.js';
import { arrive, causeOf } from '../format/route.js';
import type { Problems } from '../problems.js';
import type { Received } from '../registry/link-index.js';
import { arrivalOf } from '../registry/open-links.js';
import { applyDelta } from './delta.js';
import { equalClones } from './equal-clones.js';
import type { Losses } from './losses.js';

/** A slice whose values are still arriving, one message each. */
interface Arriving {
  readonly name: string;
  readonly keys: readonly string[];
  readonly entries: Array<[key: string, value: unknown]>;
  /** The index in `keys` of the next value to arrive. */
  next: number;
}

export interface Receiver {
  state(name: string, keys: readonly string[]): void;
  /** `value` is empty for a key that the other end could not clone. */
  value(name: string, key: string, value: readonly unknown[]): void;
  /** Takes an unreadable message for the slice's next value. False if no slice is arriving. */
  skipValue(): boolean;
  /** Completes the arriving slice without the values that are still due. */
  skipRest(): void;
  change(name: string, values: Slice, details: Details | undefined): void;
  forget(name: string): void;
  clear(name: string, clearing: Clearing): void;
  event(name: string, key: string, payload: unknown, route: Route | undefined): void;
}

/**
 * @param received Gets an entry for each name whose state has arrived. Changes build on that
 * entry and not on the store, which local code and other links can write too.
 */
export function createReceiver(
  received: Map<string, Received>,
  problems: Problems,
  accepts: (name: string) => boolean,
  losses: Losses,
): Receiver {
  let arriving: Arriving | undefined;

  /** Publishes a handshake's slice. A value equal to the stored one is kept, so that no rule fires. */
  function adopt({ name, entries }: Arriving): void {
    const stored = runtime.getSlice(name);
    const previous = stored ?? {};
    let isChanged = !stored || Object.keys(stored).length !== entries.length;
    for (const entry of entries) {
      const [key, value] = entry;
      if (Object.hasOwn(previous, key) && equalClones(previous[key], value)) {
        entry[1] = previous[key];
      } else {
        isChanged = true;
      }
    }
    const slice = isChanged ? Object.fromEntries(entries) : previous;
    received.set(name, { slice, relays: 0 });
    if (isChanged) runtime.publish(name, slice, previous);
  }

  function adoptIfWhole(slice: Arriving): void {
    if (slice.next < slice.keys.length) return;
    arriving = undefined;
    if (accepts(slice.name) && losses.admitState(slice.name, slice.entries)) adopt(slice);
  }

  /** Reports the keys before index `end` that are still due: they were posted, but were unreadable. */
  function skipTo(slice: Arriving, end: number): void {
    const lost = slice.keys.slice(slice.next, end);
    slice.next = end;
    if (accepts(slice.name)) for (const key of lost) problems.unreadable(slice.name, key);
  }

  return {
    state(name, keys) {
      // Track the names of other links too, to know whose message an unreadable one was.
      arriving = { name, keys, entries: [], next: 0 };
      adoptIfWhole(arriving);
    },
    value(name, key, value) {
      const slice = arriving;
      const index = slice?.name === name ? slice.keys.indexOf(key, slice.next) : -1;
      if (!slice || index < 0) return;
      skipTo(slice, index);
      if (value.length) slice.entries.push([key, value[0]]);
      slice.next++;
      adoptIfWhole(slice);
    },
    skipValue() {
      const slice = arriving;
      if (!slice) return false;
      skipTo(slice, slice.next + 1);
      adoptIfWhole(slice);
      return true;
    },
    skipRest() {
      const slice = arriving;
      if (!slice) return;
      skipTo(slice, slice.keys.length);
      adoptIfWhole(slice);
    },
    change(name, values, details) {
      // Without an entry the change was meant for an earlier link or page, and the state is to come.
      const held = received.get(name);
      if (!held) return;
      losses.onChange(name);
      const { state, previous } = applyDelta(held.slice, values, details);
      received.set(name, { slice: state, relays: details?.relays ?? 0 });
      causes.run(details?.chain && causeOf(details.chain), () =>
        runtime.publish(name, state, previous),
      );
    },
    forget(name) {
      if (!accepts(name) || !losses.admitForget(name)) return;
      received.set(name, { slice: {}, relays: 0 });
      // Where frames share a name, one that has no state must not drop another's.
      if (!arrivalOf(name, runtime.getSlice(name))) runtime.forget(name);
    },
    clear(name, clearing) {
      if (!accepts(name)) return;
      losses.onClear(name);
      received.set(name, { slice: {}, relays: 0 });
      arrive(clearing, () =>
        clearing.keepsSaved === true ? runtime.clearInMemory(name) : clear(name),
      );
    },
    event(name, key, payload, route) {
      if (received.has(name)) arrive(route, () => runtime.send(name, key, payload));
    },
  };
}
