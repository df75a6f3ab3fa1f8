import type { Breach } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { createError } from '../core/util/errors.js';

/** The reports of one `checkContracts` call. */
export class Reporter {
  isStopped = false;
  /** By id, the values that break a contract. A key of the state leaves when it gets a good value. */
  readonly brokenValues = new Map<string, Breach>();
  readonly #reported = new Set<string>();

  /** Reports through the queue, so that no `onError` listener runs in the middle of a write. */
  reportOnce(id: string, message: string, options?: ErrorOptions): void {
    if (this.isStopped || this.#reported.has(id)) return;
    this.#reported.add(id);
    const error = createError(message, options);
    runtime.queue.push(() => runtime.report(error));
    // The engine drains the queue after its own calls, but not after an async schema or reply.
    void Promise.resolve().then(() => runtime.drain(() => {}));
  }
}
