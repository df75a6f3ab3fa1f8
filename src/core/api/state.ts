/** The functions that write to the store from plain code. */
import { publishLastWrites } from '../page/last-writes.js';
import { warnOfOldInstances } from '../page/reports.js';
import { runtime } from '../runtime.js';
import { checkName, checkObject } from '../util/checks.js';
import type { SourceHint, SourceName, StateOf } from './types.js';

/**
 * Merges `patch` into a slice at once and runs the rules. Observers are called before this
 * returns, except inside a handler, where they follow the change that is being delivered.
 *
 * @throws {TypeError} If the name is empty or no string, or the patch is no object.
 * @example
 * publish('Session', { user: 'ada' });
 */
export function publish<Source extends SourceName>(
  name: Source | SourceHint,
  patch: Partial<StateOf<Source>>,
): void {
  checkName("publish's name", name);
  checkObject(`publish's patch for ${name}`, patch);
  publishLastWrites(name);
  const previous = runtime.getSlice(name) ?? {};
  runtime.publish(name, { ...previous, ...patch }, previous);
}

/**
 * Drops a slice from the store, which otherwise outlives its component. Only `into` rules, `select`
 * and the value hooks follow, so other observers keep what they have taken. Logging out is `clear`.
 *
 * @throws {TypeError} If the name is empty or no string.
 * @example
 * forget(`Row/${id}`);
 */
export function forget(name: SourceName | SourceHint): void {
  runtime.forget(checkName("forget's name", name));
}

/**
 * Empties a name everywhere, for logging out. Its instances return to their initial state, its slice
 * is dropped, and observers hear one change in which each of its keys became `undefined`.
 *
 * @throws {TypeError} If the name is empty or no string.
 * @example
 * for (const name of ['Session', 'Cart'] as const) clear(name);
 */
export function clear(name: SourceName | SourceHint): void {
  checkName("clear's name", name);
  warnOfOldInstances(name, 'clear');
  runtime.clear(name);
}
