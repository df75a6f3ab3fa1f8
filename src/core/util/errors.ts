/** The errors that Strux reports, and the guard that keeps users' code from interrupting it. */
import { describe } from './checks.js';

export function createError(message: string, options?: ErrorOptions): Error {
  return new Error(`[strux] ${message}`, options);
}

export function messageOf(thrown: unknown): string {
  try {
    return describe((thrown as Error | undefined)?.message ?? thrown);
  } catch {
    return 'a value that cannot be read';
  }
}

/** Makes the error for users' code that has thrown or rejected. The original error is its `cause`. */
export function wrapThrown(culprit: string, cause: unknown): Error {
  return createError(`${culprit} threw: ${messageOf(cause)}`, { cause });
}

/** True for the promises of other realms and libraries too. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Runs `work`, which may be async, and hands `onFailure` what it throws or rejects with. */
export function attempt(work: () => unknown, onFailure: (error: unknown) => void): void {
  try {
    const result = work();
    if (isPromise(result)) result.then(undefined, onFailure);
  } catch (error) {
    onFailure(error);
  }
}
