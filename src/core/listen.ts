import type { Listener } from './protocol.js';
import { reportThrown } from './report.js';
import { runtime } from './runtime.js';

/**
 * Listens to the runtime's events, without letting an error stop the queue. The function that it
 * returns stops that, and says whether it was still listening.
 */
export function listen(listener: Listener): () => boolean {
  const guarded: Listener = (event) => {
    try {
      listener(event);
    } catch (error) {
      reportThrown('A listener', error);
    }
  };
  runtime.listeners.add(guarded);
  return () => runtime.listeners.delete(guarded);
}
