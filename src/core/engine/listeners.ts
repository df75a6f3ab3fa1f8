import type { Listener, RuntimeEvent } from '../protocol.js';
import { reportThrown } from '../report.js';

export const listeners = new Set<Listener>();

export function emit(...event: RuntimeEvent): void {
  for (const listener of listeners) {
    try {
      listener(event);
    } catch (error) {
      reportThrown('A listener', error);
    }
  }
}
