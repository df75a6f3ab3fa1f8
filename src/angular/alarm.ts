import { effect, signal, untracked, type Injector } from '@angular/core';

/** Returns a function that has `onRing` called once, when the injector's effects next run. */
export function createAlarm(injector: Injector, onRing: () => void): () => void {
  const rings = signal(0);
  let isDue = false;
  const run = (): void => {
    rings();
    if (!isDue) return;
    isDue = false;
    untracked(onRing);
  };
  untracked(() => effect(run, { injector }));
  return () => {
    if (isDue) return;
    isDue = true;
    untracked(() => rings.update((count) => count + 1));
  };
}
