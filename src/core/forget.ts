import { checkName } from './checks.js';
import { runtime } from './runtime.js';
import type { SourceName } from './types.js';

/**
 * Drops a slice from the store, and calls no handler, so observers keep what they have taken. A
 * slice otherwise outlives its component. Logging out is `clear`.
 *
 * @throws {TypeError} If the name is empty or no string.
 * @example
 * forget(`Row/${id}`);
 */
export function forget(name: SourceName): void {
  runtime.forget(checkName("forget's name", name));
}
