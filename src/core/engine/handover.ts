/** How an engine retires. Jobs that it has queued, or is in the middle of, still have to finish. */
import type { Handover } from '../protocol.js';
import type { Engine } from './state.js';

export function handOver(engine: Engine): Handover {
  const { members, store, queue, mirror, lagging, withheld } = engine;
  engine.isRetired = true;
  for (const { interests } of members.values()) {
    for (const interest of interests.values()) interest.end();
  }
  return { appState: store.getState(), queue, mirror, lagging, withheld };
}
