/** What `wire`, `observe` and `exposeMethods` share: a call lasts until it is stopped, aborted or replaced. */
import { runtime } from '../runtime.js';
import { checkObject, checkOptionalName, checkSignal } from '../util/checks.js';

interface Declaration {
  /** @param stop The function that the caller gets. */
  start(stop: () => void): void;
  end(): void;
}

/**
 * Starts a declaration, after ending the earlier one that had the same `id`. Nothing is delivered
 * between the two. Returns a function that ends the declaration.
 */
export function declare(subject: string, options: unknown, declaration: Declaration): () => void {
  const given = checkObject(`${subject}'s options`, options);
  const signal = checkSignal(`${subject}'s signal`, given.signal);
  const id = checkOptionalName(`${subject}'s id`, given.id);
  const { declarations } = runtime;

  function start(): void {
    signal?.addEventListener('abort', stop);
    declaration.start(stop);
  }
  function stop(): void {
    signal?.removeEventListener('abort', stop);
    if (id !== undefined && declarations.get(id) === stop) declarations.delete(id);
    declaration.end();
  }

  if (id === undefined) {
    if (!signal?.aborted) start();
    return stop;
  }
  runtime.drain(() => {
    declarations.get(id)?.();
    if (signal?.aborted) return;
    declarations.set(id, stop);
    start();
  });
  return stop;
}
