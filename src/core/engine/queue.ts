import { current } from './current.js';

export const queue: Array<() => void> = [];

let isBusy = false;

/**
 * Runs `work`, and then the queue, in a microtask if `later` is set. Inside another call it leaves
 * the queue to that call, which is what keeps delivery from being re-entrant.
 */
export function drain(work?: () => void, later?: boolean): void {
  const wasBusy = isBusy;
  const { cause } = current;
  isBusy = true;
  try {
    work?.();
    if (later) queueMicrotask(drain);
    else while (!wasBusy && queue.length) for (const job of queue.splice(0)) job();
  } finally {
    isBusy = wasBusy;
    current.cause = cause;
  }
}
