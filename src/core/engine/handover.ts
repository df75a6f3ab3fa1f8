/** How an engine retires. Jobs that it has queued, or is in the middle of, still have to finish. */
import type { Handover, Runtime } from '../protocol.js';
import type { Engine } from './state.js';

export function handOver({ members, store, queue, mirror, lagging }: Engine): Handover {
  for (const { interests } of members.values()) {
    for (const interest of interests.values()) interest.end();
  }
  return { appState: store.getState(), queue, mirror, lagging };
}

/** The same for an engine of protocol 1, which has no such operation. */
export function handOverProtocol1({ members, store, queue, ...operations }: Runtime): Handover {
  // Its jobs hold the members' records, and have to see who leaves and which rules change.
  for (const [member, record] of members) {
    Object.defineProperty(record, 'rules', { get: () => members.get(member)?.rules ?? [] });
  }
  // Only its own `drain` knows whether the queue is running.
  const { drain } = operations as { drain: (work?: () => void, later?: boolean) => void };
  return {
    appState: store.getState(),
    queue: { push: (job) => queue.push(job), drain, drainLater: (work) => drain(work, true) },
    // Nothing tells whether it has subscribers, or who holds its `getState`, so one is assumed.
    mirror: { redux: { ...store }, subscribers: 1 },
    // It did not tell observers that catch up of every value in the store.
    lagging: Object.keys(store.getState()),
  };
}
