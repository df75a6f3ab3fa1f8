/**
 * The cause is the change that the running code reacts to. A new change continues the chain of its
 * cause, which is how the loop guard counts steps. Code outside the engine reaches it only here.
 */
import type { Cause, Message } from '../protocol/index.js';
import { runtime } from '../runtime.js';

export const causes = {
  current: (): Cause | undefined => runtime.current.cause,

  /** Runs `work` as a reaction to `cause`. With `undefined`, each change in `work` starts a chain. */
  run: (cause: Cause | undefined, work: () => void): void => runtime.withCause(cause, work),

  /**
   * Makes `cause` current for work that a framework runs by itself, such as effects. The hold ends
   * at `release`, or else in the next microtask.
   */
  hold: (cause: Cause | undefined): void => runtime.holdCause(cause),

  release: (): void => runtime.releaseCause(),
};

/** Whether the current cause comes from `causes.hold`. */
export function isCauseHeld(): boolean {
  return runtime.current.cause === runtime.current.held?.cause;
}

/** Like `causes.run`, without a closure. Pass the result to `swapCause` again in a `finally`. */
export function swapCause(cause: Cause | undefined): Cause | undefined {
  const outer = runtime.current.cause;
  runtime.current.cause = cause;
  return outer;
}

/** Whether the running handler has been called for a request, so that its result may be a reply. */
export function isHandlingRequest(): boolean {
  return !!(causes.current() as Message | undefined)?.request;
}

/** Runs `job` once the changes that are queued now have reached their observers. */
export function afterDeliveries(job: () => void): void {
  runtime.enqueue(job);
}
