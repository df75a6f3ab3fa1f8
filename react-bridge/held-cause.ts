/**
 * Keeps the loop guard's chain through a commit. Effects run later than the change that they react
 * to, so that change is held as the current cause while they run.
 */
import { causes, type Cause } from '../src/core/binding/index.js';

/**
 * React does not say when a commit's effects are over, so a held cause can outlast them and lengthen
 * the chain of an unrelated change, as in a run of `flushSync` calls. From this depth on, one extra render marks
 * the end exactly, which keeps such a chain far from the loop guard's limit.
 */
const EXACT_FROM_DEPTH = 10;

export function isDeep(cause: Cause | undefined): cause is Cause {
  return !!cause && cause.depth >= EXACT_FROM_DEPTH;
}

let latestTicket = 0;

/** Returns a ticket for `releaseCause`. */
export function holdCause(cause: Cause): number {
  causes.hold(cause);
  return ++latestTicket;
}

/** Does nothing if a cause has been held since, whose effects may still be running. */
export function releaseCause(ticket: number | undefined): void {
  if (ticket === latestTicket) causes.release();
}
