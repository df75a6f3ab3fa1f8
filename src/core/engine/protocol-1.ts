/** The `handOver` that an engine of protocol 1 lacks. This file relies on how 2.0.0 is written inside. */
import type { Cause, Handover, Mirror, Runtime } from '../protocol/index.js';
import { withCause } from './delivery/cause.js';
import { REPLACE_STATE } from './delivery/redux.js';

/**
 * Runs `work` until the old engine reads the cause, and says whether it has. That engine reads the
 * cause just before it calls a subscriber, and just before it delivers a write.
 */
function readsCause(runtime: Runtime, work: () => void): boolean {
  const tripwire = new Proxy({} as Cause, {
    get() {
      throw tripwire;
    },
  });
  try {
    withCause({ data: runtime }, tripwire, work);
    return false;
  } catch {
    return true;
  }
}

/**
 * Users may hold the old store's `getState` and `subscribe`, so that store has to get every write.
 * While the store has no subscriber, writes go into its draft, which spares a copy of the root for each.
 */
function mirrorOf(runtime: Runtime): Mirror {
  // Copy both objects, since the takeover replaces their functions.
  const old = { ...runtime };
  const redux = { ...runtime.store };
  const mirror: Mirror = {
    redux,
    subscribers: 0,
    willWrite(name, slice) {
      if (mirror.subscribers) return;
      if (readsCause(runtime, () => redux.dispatch({ type: 'strux/probe' }))) {
        // Nothing tells when the old subscriber leaves, so it counts for good.
        mirror.subscribers++;
      } else if (slice) {
        readsCause(runtime, () => old.commit(name, slice, slice));
      } else {
        const { [name]: _dropped, ...appState } = redux.getState();
        redux.dispatch({ type: REPLACE_STATE, appState });
      }
    },
  };
  return mirror;
}

export function handOverProtocol1(runtime: Runtime): Handover {
  const { members, store, queue } = runtime;
  // The old engine's jobs hold the members' records, and have to see who leaves and which rules change.
  for (const [member, record] of members) {
    Object.defineProperty(record, 'rules', { get: () => members.get(member)?.rules ?? [] });
  }
  // Only the old `drain` knows whether the queue is running.
  const { drain } = runtime as { drain: (work?: () => void, later?: boolean) => void };
  return {
    appState: store.getState(),
    queue: { push: (job) => queue.push(job), drain, drainLater: (work) => drain(work, true) },
    mirror: mirrorOf(runtime),
    // The old engine did not tell observers that catch up of every value in the store.
    lagging: Object.keys(store.getState()),
    withheld: new Map(),
  };
}
