/**
 * React runs a component's effects itself, so a hook cannot wrap them in `withCause`. Instead a
 * cause is lent: it stays active until it is handed back, and at most until the next microtask.
 */
import type { Cause } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';

const { current } = runtime;

let lent: Cause | undefined;

export function endLoan(): void {
  if (current.cause === lent) current.cause = undefined;
}

export function lendCause(cause: Cause | undefined): void {
  // A cause that is active for another reason is exact, and its owner will restore it.
  if (!cause || (current.cause && current.cause !== lent)) return;
  if (!lent) {
    queueMicrotask(() => {
      endLoan();
      lent = undefined;
    });
  }
  current.cause = lent = cause;
}
