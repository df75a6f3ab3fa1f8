import { checkName } from './checks.js';
import { warnOfOldInstances } from './old-instances.js';
import { runtime } from './runtime.js';
import type { SourceName } from './types.js';

/**
 * Empties a name everywhere, for logging out. Its instances return to their initial state, its slice
 * is dropped, and observers hear one change in which each of its keys became `undefined`.
 *
 * @throws {TypeError} If the name is empty or no string.
 * @example
 * for (const name of ['Session', 'Cart'] as const) clear(name);
 */
export function clear(name: SourceName): void {
  checkName("clear's name", name);
  warnOfOldInstances(name, 'clear');
  runtime.clear(name);
}
