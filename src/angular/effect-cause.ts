/**
 * Keeps the loop guard's chain through change detection. Effects run later than the write that they
 * react to, so an effect of our own, which comes before them, holds its cause until the render is over.
 */
import { afterNextRender, effect, signal, untracked, type Injector } from '@angular/core';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

const release = (): void => runtime.releaseCause();

/** Returns a function to call just before signals are set. */
export function createCauseCarrier(injector: Injector): () => void {
  const alarm = signal(0);
  let due: Cause | undefined;

  function hold(): void {
    const [cause, held] = [due, runtime.current.cause];
    due = undefined;
    if (!cause || (held && held.depth >= cause.depth)) return;
    runtime.holdCause(cause);
    if (!held) afterNextRender(release, { injector });
  }

  effect(
    () => {
      alarm();
      untracked(hold);
    },
    { injector },
  );

  return () => {
    const { cause } = runtime.current;
    if (!cause) return;
    const wasDue = due;
    if (!due || cause.depth > due.depth) due = cause;
    if (wasDue) return;
    alarm.update((count) => count + 1);
    // Before Angular 19, the line above queues a microtask that runs effects, with no render after.
    queueMicrotask(release);
  };
}
