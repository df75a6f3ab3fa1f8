import type { Change, Member, Slice, Slices } from '../protocol.js';
import { report } from '../report.js';
import { current } from './current.js';
import { MAX_CHANGES, MAX_LINKS } from './limits.js';

/** Creates a change as the next link of the current chain, and decides if it may be delivered. */
export function createChange(
  source: string,
  state: Slice,
  previous: Slice,
  appState: Slices,
  catchUp?: Member,
): Change {
  const { cause } = current;
  const depth = cause ? cause.depth + 1 : 0;
  const origin = cause ? cause.origin : { changes: 0 };
  const stopped = ++origin.changes > MAX_CHANGES || depth > MAX_LINKS;
  return { source, state, previous, appState, catchUp, cause, depth, origin, stopped };
}

/** Reports a stopped change with the cycle that its chain ended in, once for its origin. */
export function reportLoop(change: Change): void {
  if (change.origin.stopped) return;
  change.origin.stopped = true;
  // The walk starts at the last link that was delivered, and ends where a name comes round again.
  const cycle: string[] = [];
  for (let link = change.cause; link && !cycle.includes(cycle[0]!, 1); link = link.cause) {
    cycle.unshift(link.source);
  }
  report(`Stopped a loop: ${cycle.join(' → ')}. Add a validator.`);
}
