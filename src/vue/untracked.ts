import { effectScope } from 'vue';
import { ReactiveEffect } from './needs-vue-3.5.js';

/** An effect that belongs to no scope, and only tells `onTrigger` when what it has read changes. */
export function createEffect<Result>(
  read: () => Result,
  onTrigger: () => void,
): ReactiveEffect<Result> {
  const effect = effectScope(true).run(() => new ReactiveEffect(read))!;
  effect.scheduler = onTrigger;
  return effect;
}

/** Keeps the running effect from tracking what `work` reads. Vue does not export its own way. */
export function untracked<Result>(work: () => Result): Result {
  const effect = createEffect(work, () => {});
  try {
    return effect.run();
  } finally {
    effect.stop();
  }
}
