/** Decides which reads of reactive state Vue tracks, and for whom. */
import { effectScope, type ReactiveEffectRunner } from 'vue';
import { effect, stop } from './needs-vue-3.5.js';

function doNothing(): void {}

/**
 * Calls `onWrite` during a write to anything that `track` has read. A tracker belongs to no effect
 * scope, so it lasts until `stop`.
 *
 * Call `track` again from `onWrite`. Vue 3.5 reports every write, but Vue 3.6 reports only the
 * first one after each `track`.
 */
export class ReadTracker {
  #read: () => unknown = doNothing;
  readonly #runner: ReactiveEffectRunner;

  constructor(onWrite: () => void) {
    this.#runner = effectScope(true).run(() => effect(() => this.#read(), { scheduler: onWrite }))!;
  }

  /** Runs `read`, and tracks what it reads in place of all that was tracked before. */
  track<Result>(read: () => Result): Result {
    this.#read = read;
    return this.#runner() as Result;
  }

  stop(): void {
    stop(this.#runner);
  }
}

/** Trackers for `untracked` to use again. A component calls it several times while it mounts. */
const idleTrackers: ReadTracker[] = [];

/** Keeps the running effect from tracking what `work` reads. `vue` does not export `pauseTracking`. */
export function untracked<Result>(work: () => Result): Result {
  const tracker = idleTrackers.pop() ?? new ReadTracker(doNothing);
  try {
    return tracker.track(work);
  } finally {
    // Makes the tracker let go of `work`, and of all that `work` has read.
    tracker.track(doNothing);
    idleTrackers.push(tracker);
  }
}
