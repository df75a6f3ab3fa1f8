/** The `id` option, by which a call of `wire` or `observe` replaces an earlier one. */
import { checkName } from './checks.js';
import { runtime } from './runtime.js';

export function checkId(caller: string, id: unknown): string | undefined {
  return id === undefined ? undefined : checkName(`${caller}'s id`, id);
}

/**
 * Calls `start`, after taking back the earlier call that had this `id`. Nothing is delivered
 * between the two.
 */
export function startDeclaration(
  id: string | undefined,
  start: () => void,
  takeBack: () => void,
): void {
  if (id === undefined) return start();
  runtime.drain(() => {
    runtime.declarations.get(id)?.();
    runtime.declarations.set(id, takeBack);
    start();
  });
}

/** Frees an id, unless a later call has taken it. */
export function endDeclaration(id: string | undefined, takeBack: () => void): void {
  if (id !== undefined && runtime.declarations.get(id) === takeBack)
    runtime.declarations.delete(id);
}
