/** Carries the cause of a change across a framework's deferred work, for the loop guard. */
import type { Cause } from './protocol.js';
import { runtime } from './runtime.js';

export function currentCause(): Cause | undefined {
  return runtime.current.cause;
}

/** Runs `work` so that the changes that it makes descend from `cause`. */
export function withCause(cause: Cause | undefined, work: () => void): void {
  const outer = currentCause();
  runtime.current.cause = cause;
  try {
    work();
  } finally {
    runtime.current.cause = outer;
  }
}
