/** Stops a chain of changes that does not end, such as two handlers that keep answering each other. */
import type { Cause, Origin } from '../../protocol/index.js';
import { createError } from '../../util/errors.js';
import type { Engine } from '../state.js';
import { withCause } from './cause.js';
import { report } from './report.js';

/** The loop guard stops a chain past this many steps. */
const MAX_DEPTH = 100;

/** The guard also stops a chain past this many changes from one origin, which a branching loop reaches first. */
const MAX_CHANGES = 100_000;

/**
 * A chain that runs through a framework's updates pauses for a microtask after this many steps.
 * Otherwise a renderer's own limit (50 nested updates in React) would end a converging exchange,
 * or end a loop before the guard can name it.
 */
const STEPS_PER_PAUSE = 20;

/** Adds a change to its origin's tally, and says whether the change may be delivered. */
export function countChange(origin: Origin, depth: number): boolean {
  origin.changes++;
  return origin.changes <= MAX_CHANGES && depth <= MAX_DEPTH;
}

export function isPauseDue({ depth }: Cause): boolean {
  return (depth + 1) % STEPS_PER_PAUSE === 0;
}

/** Reports a stopped change with the cycle that its chain ended in, once for its origin. */
export function reportLoop(engine: Engine, change: Cause): void {
  if (change.origin.stopped) return;
  change.origin.stopped = true;
  // The walk starts at the last step that was delivered, and ends where a name comes round again.
  const cycle: string[] = [];
  for (let step = change.cause; step && !cycle.includes(cycle[0]!, 1); step = step.cause) {
    cycle.unshift(step.source);
  }
  const error = createError(`Stopped a loop: ${cycle.join(' → ')}. Add a validator.`);
  // What an `onError` listener publishes starts a new chain. That may restart the loop, so only once.
  const origin = { changes: 0, isReport: true };
  const fresh = { source: change.source, cause: undefined, depth: 0, origin };
  withCause(engine, change.origin.isReport ? change : fresh, () => report(engine, error));
}
