import type { SourceHint, SourceName, StateOf } from '../core/api/types.js';
import { runtime } from '../core/runtime.js';
import { NameKeeper } from './keeper.js';
import { checkOptions, type PersistOptions, type Settings } from './options.js';
import { identify } from './storage/storage.js';

/** Stops the name's call for the same storage. A new prefix stops all, and clears the name in memory. */
function stopRivals({ name, storage, prefix }: Settings): void {
  const prefixes = (runtime.prefixes ??= new Map());
  const isOtherPrefix = prefixes.has(name) && prefixes.get(name) !== prefix;
  prefixes.set(name, prefix);
  for (const keeper of Array.from(runtime.keepers.get(name) ?? [])) {
    if (isOtherPrefix || keeper.storage === storage) keeper.stop();
  }
  if (isOtherPrefix) runtime.clearInMemory(name);
}

/**
 * Keeps some keys of a name across reloads, and in step across tabs. When `persist` returns, the saved
 * values are in the slice, and every instance of the name shares those keys. Changes are saved before
 * the next task. Trouble with storage goes to `onError`. On a server, `persist` does nothing.
 *
 * Any script of the origin can read storage, so it is no place for secrets.
 *
 * @returns A function that writes what is pending and stops. The slice and the saved data stay.
 * @throws {TypeError} If the name or an option is malformed.
 * @example
 * persist('Cart', { keys: ['lines'], prefix: `user-${id}` });
 */
export function persist<Source extends SourceName>(
  name: Source | SourceHint,
  options: PersistOptions<StateOf<Source>>,
): () => void {
  const checked = checkOptions(name, options);
  const isServer = typeof window === 'undefined' || typeof document === 'undefined';
  if (isServer || checked.signal?.aborted) return () => {};
  const settings = { ...checked, storage: identify(checked.storage) };
  const keeper = new NameKeeper(settings);
  // With the queue held, no handler runs between the last user's values and the next one's.
  runtime.drain(() => {
    stopRivals(settings);
    keeper.start();
  });
  return () => keeper.stop();
}
