/**
 * Owns the current cause: the change that the running code reacts to, and whose chain each new change
 * continues. Code outside the engine gets here through `page/causes.ts`.
 */
import type { Cause } from '../../protocol/index.js';
import type { Engine } from '../state.js';

type HasData = Pick<Engine, 'data'>;

export function currentCause({ data }: HasData): Cause | undefined {
  return data.current.cause;
}

/** Makes `cause` current, and returns the cause that the caller has to restore. */
export function swapCause(
  { data: { current } }: HasData,
  cause: Cause | undefined,
): Cause | undefined {
  const outer = current.cause;
  current.cause = cause;
  return outer;
}

export function withCause(engine: HasData, cause: Cause | undefined, work: () => void): void {
  const outer = swapCause(engine, cause);
  try {
    work();
  } finally {
    swapCause(engine, outer);
  }
}

/** Queues `job` under the current cause, so that what the job sets off continues that chain. */
export function queueWithCause(
  engine: Engine,
  job: () => void,
  cause = currentCause(engine),
): void {
  engine.queue.push(() => withCause(engine, cause, job));
}

/** Makes `cause` current for work that a framework runs by itself, such as React's effects. */
export function holdCause({ data: { current } }: HasData, cause: Cause | undefined): void {
  if (!cause || cause === current.cause) return;
  const { held } = current;
  const outer = held && held.cause === current.cause ? held.outer : current.cause;
  // A cause that `withCause` has set is exact, and gives way only to a later step of its own chain.
  if (outer && !(cause.origin === outer.origin && cause.depth > outer.depth)) return;
  // No `withCause` is under way in a microtask, so whatever is current there was held.
  if (!held) queueMicrotask(() => (current.cause = current.held = undefined));
  current.cause = cause;
  current.held = { cause, outer };
}

export function releaseCause({ data: { current } }: HasData): void {
  const { held } = current;
  if (held && held.cause === current.cause) current.cause = held.outer;
}
