/** The half of a link that turns the other end's messages into ordinary changes, events and clears. */
import { clear } from '../../core/api/state.js';
import type { Slice } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import type { Context } from '../context.js';
import { isClearing, type Details, type Route } from '../format/messages.js';
import { arrive, continueChain } from '../format/route.js';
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

export function createReceiver({ names, problems, received }: Context, losses: Losses) {
  const accepts = (name: string): boolean => names.receive.includes(name);
  let arriving: Arriving | undefined;

  /** Publishes a handshake's slice. A value equal to the stored one is kept, so that no rule fires. */
  function publishSlice({ name, entries }: Arriving): void {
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

  function finishIfWhole(slice: Arriving): void {
    if (slice.next < slice.keys.length) return;
    arriving = undefined;
    if (accepts(slice.name) && losses.admitState(slice.name, slice.entries)) publishSlice(slice);
  }

  /** Reports the keys before index `end` that are still due: they were posted, but were unreadable. */
  function skipTo(slice: Arriving, end: number): void {
    const lost = slice.keys.slice(slice.next, end);
    slice.next = end;
    if (accepts(slice.name)) for (const key of lost) problems.unreadable(slice.name, key);
  }

  return {
    state(name: string, keys: readonly string[]): void {
      // Track the names of other links too, to know whose message an unreadable one was.
      arriving = { name, keys, entries: [], next: 0 };
      finishIfWhole(arriving);
    },
    /** `value` is empty for a key that the other end could not clone. */
    value(name: string, key: string, value: readonly unknown[]): void {
      const slice = arriving;
      const index = slice?.name === name ? slice.keys.indexOf(key, slice.next) : -1;
      if (!slice || index < 0) return;
      skipTo(slice, index);
      if (value.length) slice.entries.push([key, value[0]]);
      slice.next++;
      finishIfWhole(slice);
    },
    /** Counts the next `count` values of the arriving slice as lost. False if no slice is arriving. */
    skipValues(count: number): boolean {
      const slice = arriving;
      if (!slice) return false;
      skipTo(slice, slice.next + count);
      finishIfWhole(slice);
      return true;
    },
    change(name: string, values: Slice, details: Details | undefined): void {
      // Build on what was received, not on the store, which local code and other links write too.
      const held = received.get(name);
      // The change was meant for an earlier link or page. The state is still to come.
      if (!held) return;
      losses.onChange(name);
      const { state, previous } = applyDelta(held.slice, values, details);
      received.set(name, { slice: state, relays: details?.relays ?? 0 });
      continueChain(details, () => runtime.publish(name, state, previous));
    },
    /** A `forget` message with `clearing` stands for a `clear`. */
    forget(name: string, clearing: unknown): void {
      if (!accepts(name)) return;
      const isClear = isClearing(clearing);
      if (isClear) losses.onClear(name);
      else if (!losses.admitForget(name)) return;
      received.set(name, { slice: {}, relays: 0 });
      if (isClear) {
        const keepsSaved = clearing.keepsSaved === true;
        arrive(clearing, () => (keepsSaved ? runtime.clearInMemory(name) : clear(name)));
      } else if (!arrivalOf(name, runtime.getSlice(name))) {
        // Where frames share a name, one that has no state must not drop another's.
        runtime.forget(name);
      }
    },
    event(name: string, key: string, payload: unknown, route: Route | undefined): void {
      if (received.has(name)) arrive(route, () => runtime.send(name, key, payload));
    },
  };
}
