/**
 * This copy's reference to the page's runtime. Every entry loads `start-full.ts` or `start-guest.ts`,
 * which sets it. Use it only inside functions: a bundler may run your module before either.
 */
import type { Store } from 'redux';
import type { AppState } from './api/types.js';
import type { Runtime } from './protocol/index.js';

export const RUNTIME_KEY: symbol = Symbol.for('strux');

/** Holds the runtime. Sandboxes such as qiankun give each app a global object of its own, but the real document. */
export const host = (globalThis.document ?? globalThis) as unknown as Record<symbol, Runtime>;

export let runtime: Runtime;

/**
 * The page's one Redux store, shared by every copy of Strux: `{ [name]: state }`. Read it or
 * subscribe to it; your own actions change nothing, and `replaceReducer` throws.
 *
 * @example
 * store.getState().Cart?.count;
 */
export let store: Store<AppState>;

export function attach(found: Runtime): void {
  runtime = found;
  store = found.store;
}
