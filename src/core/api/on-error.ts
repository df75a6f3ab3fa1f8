import { runtime } from '../runtime.js';
import { checkFunction } from '../util/checks.js';

/**
 * Takes the errors that Strux reports anywhere on the page, such as a handler that threw or a loop
 * that was stopped. While there is a listener, those errors do not go to `reportError`. An error that
 * a listener itself throws still does.
 *
 * @param listener Gets an `Error` that names the culprit, with what was thrown as its `cause`.
 * @returns A function that removes the listener.
 * @throws {TypeError} If the listener is no function.
 * @example
 * const off = onError((error) => sendToMonitoring(error));
 */
export function onError(listener: (error: Error) => unknown): () => void {
  checkFunction("onError's listener", listener);
  // Each call has an entry of its own, also with a function that is there already.
  const entry = (error: Error): unknown => listener(error);
  runtime.errorListeners.add(entry);
  return () => void runtime.errorListeners.delete(entry);
}
