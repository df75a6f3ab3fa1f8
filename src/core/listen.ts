import type { Listener } from './protocol.js';
import { runtime } from './runtime.js';

/**
 * Listens to the runtime's events. The function that it returns stops that, and says whether it was
 * still listening.
 */
export function listen(listener: Listener): () => boolean {
  runtime.listeners.add(listener);
  return () => runtime.listeners.delete(listener);
}
