import { listen } from '../../core/page/reports.js';
import { checkFunction } from '../../core/util/checks.js';
import type { RecordedChange, TracedChange } from './recorded-change.js';
import { Recorder } from './recorder.js';

/**
 * Calls `listener` once for each change, event and request, in order, when all of its observers have
 * had their turn. `kind` tells the three apart. No validator runs a second time. A listener that
 * throws is reported and stays.
 *
 * If an async handler or method rejects later, or a request's `status` changes, Strux updates the
 * object and calls the listener with that same object again.
 *
 * @returns A function that stops tracing.
 * @throws {TypeError} If the listener is no function.
 * @example
 * const stop = trace(({ source, outcomes }) => console.log(source, outcomes));
 */
export function trace(listener: (change: TracedChange) => void): () => void {
  checkFunction("trace's listener", listener);
  const tell = (change: RecordedChange): void => listener(change.resolve());
  let recorder: Recorder | undefined = new Recorder(tell, tell);
  const stop = listen((event) => recorder!.onEvent(event));
  return () => {
    stop();
    // The caller may keep this function, and a delivery under way would keep its observers.
    recorder = undefined;
  };
}
