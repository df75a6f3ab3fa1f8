import type { Listener, RuntimeEvent } from '../protocol.js';

export const listeners = new Set<Listener>();

export function emit(...event: RuntimeEvent): void {
  for (const listener of listeners) listener(event);
}
