/**
 * The writes to shared keys that a component made just before it went away. Each is published in a
 * microtask, or sooner if other code is about to build on the name's slice.
 */
import { runtime } from '../runtime.js';
import { addToGroup, removeFromGroup } from '../util/collections.js';

/** Returns a function that cancels the call of `publish`. */
export function deferLastWrite(name: string, publish: () => void): () => void {
  const cancel = (): void => removeFromGroup(runtime.lastWrites, name, publishOnce);
  function publishOnce(): void {
    if (!runtime.lastWrites.get(name)?.has(publishOnce)) return;
    cancel();
    publish();
  }
  addToGroup(runtime.lastWrites, name, publishOnce);
  // Fake timers hold `queueMicrotask` back.
  void Promise.resolve().then(publishOnce);
  return cancel;
}

/** Publishes the name's last writes now. Call before reading its slice to build on it. */
export function publishLastWrites(name: string): void {
  if (runtime.lastWrites.size) for (const publish of runtime.lastWrites.get(name) ?? []) publish();
}
