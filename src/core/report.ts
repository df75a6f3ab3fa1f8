import { describe } from './checks.js';

/** Surfaces an error as an uncaught one would be, without interrupting the caller. */
export function report(message: string, options?: ErrorOptions): void {
  (globalThis.reportError ?? console.error)(new Error(`[strux] ${message}`, options));
}

/** Reports that users' code threw, with the original as `cause`. */
export function reportThrown(culprit: string, cause: unknown): void {
  report(`${culprit} threw: ${describe((cause as Error | undefined)?.message ?? cause)}`, {
    cause,
  });
}
