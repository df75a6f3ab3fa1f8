import { getOwn } from '../own.js';
import type { Slice } from '../protocol.js';
import { audienceOf } from './audience.js';
import { current } from './current.js';
import { deliver } from './delivery.js';
import { listeners } from './listeners.js';
import { createChange } from './loop-guard.js';
import { drain, queue } from './queue.js';
import { store, withSlice } from './store.js';

/**
 * A chain that runs through a framework's updates pauses for a microtask at every 20th link.
 * Otherwise a renderer's own limit (50 nested updates in React) would end a converging exchange,
 * or end a loop before the guard can name it.
 */
const LINKS_PER_PAUSE = 20;

export function commit(source: string, state: Slice, previous: Slice): void {
  const audience = audienceOf(source, state, previous, getOwn(store.getState(), source));
  const appState = withSlice(store.getState(), source, state);
  const change = createChange(source, state, previous, appState);
  // Queued before store subscribers run, since what they publish has to come after it.
  if (audience || change.stopped || listeners.size) queue.push(() => deliver(change, audience));
  drain(
    () => {
      current.cause = change;
      store.dispatch({ type: 'strux', appState });
    },
    change.depth % LINKS_PER_PAUSE === LINKS_PER_PAUSE - 1,
  );
}
