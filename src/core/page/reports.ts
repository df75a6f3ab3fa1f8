/** Telling the page what has gone wrong, and hearing what the engine does. */
import type { Listener } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { createError } from '../util/errors.js';
import { hasClosedState } from '../util/member-kind.js';

/** Hands an error to the page's `onError` listeners, or else to `reportError`. */
export function report(error: Error): void {
  runtime.report(error);
}

/** True for the first call with this `id` on the page, whichever copy of Strux makes it. */
function isFirst(id: string): boolean {
  return !runtime.reported.has(id) && !!runtime.reported.add(id);
}

/** Reports a problem once a page. `id` tells one problem from another. */
export function reportOnce(id: string, problem: string): void {
  if (isFirst(id)) report(createError(problem));
}

export function warnOnce(id: string, problem: string): void {
  if (isFirst(id)) console.warn(`[strux] ${problem}`);
}

/** Warns if `caller`, such as `clear`, meets an instance of `name` that was built with 2.0.0. */
export function warnOfOldInstances(name: string, caller: string): void {
  if (![...runtime.instancesOf(name)].some(hasClosedState)) return;
  const call = `${caller}(${JSON.stringify(name)})`;
  warnOnce(
    call,
    `${call} cannot set the state of an instance that was built with Strux 2.0.0. Upgrade that bundle.`,
  );
}

/** Listens to the engine's events. The returned function stops, and says whether it had to. */
export function listen(listener: Listener): () => boolean {
  runtime.listeners.add(listener);
  return () => runtime.listeners.delete(listener);
}
