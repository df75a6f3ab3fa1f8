import type { Injector } from '@angular/core';
import { effect, signal, untracked } from './needs-angular-16.2.js';

/** Returns a function that asks for one call of `ring`, when the injector's effects next run. */
export function createAlarm(injector: Injector, ring: () => void): () => void {
  const timesSet = signal(0);
  let isSet = false;
  const run = (): void => {
    timesSet();
    if (!isSet) return;
    isSet = false;
    untracked(ring);
  };
  untracked(() => effect(run, { injector }));
  return () => {
    if (isSet) return;
    isSet = true;
    untracked(() => timesSet.update((count) => count + 1));
  };
}
