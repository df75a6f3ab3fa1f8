import type { Store } from 'redux';
import { checkName, checkObject } from './checks.js';
import { publishLastWrites } from './last-writes.js';
import { runtime } from './runtime.js';
import type { AppState, SourceName, StateOf } from './types.js';

/**
 * The page's one Redux store, shared by every copy of Strux: `{ [name]: state }`. Read it or
 * subscribe to it; your own actions change nothing, and `replaceReducer` throws.
 *
 * @example
 * store.getState().Cart?.count;
 */
export const store: Store<AppState> = runtime.store;

/**
 * Merges `patch` into a slice at once and runs the rules. Observers are called before this
 * returns, except inside a handler, where they follow the change that is being delivered.
 *
 * @throws {TypeError} If the name is empty or no string, or the patch is no object.
 * @example
 * publish('Session', { user: 'ada' });
 */
export function publish<Source extends SourceName>(
  name: Source,
  patch: Partial<StateOf<Source>>,
): void {
  checkName("publish's name", name);
  checkObject(`publish's patch for ${name}`, patch);
  publishLastWrites(name);
  const previous = runtime.getSlice(name) ?? {};
  runtime.publish(name, { ...previous, ...patch }, previous);
}
