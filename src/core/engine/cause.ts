/** The only module that assigns the current cause, from which new changes descend. */
import type { Cause } from '../protocol.js';
import type { Engine } from './state.js';

export function withCause(
  { current }: Pick<Engine, 'current'>,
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
export function holdCause(engine: Engine, cause: Cause | undefined): void {
  const { current, heldCause } = engine;
  // A cause that `withCause` has set is exact, so it stays.
  if (!cause || (current.cause && current.cause !== heldCause)) return;
  if (!heldCause) {
    queueMicrotask(() => {
      // No `withCause` is under way in a microtask, so whatever is current was held.
      current.cause = undefined;
      engine.heldCause = undefined;
    });
  }
  current.cause = cause;
  engine.heldCause = cause;
}

export function releaseCause({ current, heldCause }: Engine): void {
  if (current.cause === heldCause) current.cause = undefined;
}
