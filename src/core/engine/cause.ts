/** The only module that assigns the current cause, from which new changes descend. */
import type { Cause, Current } from '../protocol.js';

type HasCurrent = { readonly current: Current };

export function withCause(
  { current }: HasCurrent,
  cause: Cause | undefined,
  work: () => void,
): void {
  const outer = current.cause;
  current.cause = cause;
  try {
    work();
  } finally {
    current.cause = outer;
  }
}

/** For work that a framework runs by itself, such as React's effects. */
export function holdCause({ current }: HasCurrent, cause: Cause | undefined): void {
  if (!cause || cause === current.cause) return;
  const { held } = current;
  const outer = held && held.cause === current.cause ? held.outer : current.cause;
  // A cause that `withCause` has set is exact, and gives way only to a later step of its own chain.
  if (outer && !(cause.origin === outer.origin && cause.depth > outer.depth)) return;
  if (!held) {
    queueMicrotask(() => {
      // No `withCause` is under way in a microtask, so whatever is current was held.
      current.cause = undefined;
      current.held = undefined;
    });
  }
  current.cause = cause;
  current.held = { cause, outer };
}

export function releaseCause({ current }: HasCurrent): void {
  const { held } = current;
  if (held && held.cause === current.cause) current.cause = held.outer;
}
