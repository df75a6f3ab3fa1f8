/** Tells tools what the engine does, and the page what went wrong. Neither ever throws. */
import { attempt, wrapThrown } from '../errors.js';
import type { RuntimeEvent } from '../protocol.js';
import type { Engine } from './state.js';

function reportAsUncaught(error: Error): void {
  try {
    (globalThis.reportError ?? console.error)(error);
  } catch (refusal) {
    // Test set-ups make `console.error` throw. That still has to fail the test, but not the queue.
    queueMicrotask(() => {
      throw refusal;
    });
  }
}

export function report({ errorListeners }: Engine, error: Error): void {
  if (!errorListeners.size) reportAsUncaught(error);
  // A copy, so that a listener which adds itself again is not called for ever.
  for (const listener of new Set(errorListeners)) {
    attempt(
      () => errorListeners.has(listener) && listener(error),
      (thrown) =>
        reportAsUncaught(wrapThrown(`An onError listener for "${error.message}"`, thrown)),
    );
  }
}

export function notify(engine: Engine, event: RuntimeEvent): void {
  for (const listener of engine.listeners) {
    try {
      listener(event);
    } catch (error) {
      report(engine, wrapThrown('A listener', error));
    }
  }
}
