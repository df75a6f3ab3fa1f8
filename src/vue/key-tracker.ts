import { toRaw, type ReactiveEffect } from 'vue';
import { replaceForeign } from './foreign.js';
import { snapshotOf } from './snapshot.js';
import { createEffect, untracked } from './untracked.js';

/**
 * Foreign values are replaced at each write, before the next line can change them. A run of writes
 * to a large value would be quadratic, so past this many containers the rest waits for the snapshot.
 */
const CONTAINERS_PER_RUN = 5000;

/** One key of a reactive object: when anything in it changes, and its snapshot. */
export class KeyTracker {
  /** What `refresh` has last made. */
  snapshot: unknown;
  #looked = 0;
  #isReplacing = false;
  readonly #state: Record<string, unknown>;
  readonly #key: string;
  readonly #effect: ReactiveEffect;

  /** @param onChange Called at the write. Until `refresh`, writes to newly added parts go unseen. */
  constructor(state: Record<string, unknown>, key: string, onChange: () => void) {
    this.#state = state;
    this.#key = key;
    this.#effect = createEffect(
      () => snapshotOf(state[key]),
      () => {
        if (this.#isReplacing) return;
        onChange();
        if (this.#looked < CONTAINERS_PER_RUN) this.replaceForeign();
      },
    );
  }

  refresh(): void {
    this.replaceForeign();
    this.#looked = 0;
    this.snapshot = this.#effect.run();
  }

  stop(): void {
    this.#effect.stop();
  }

  replaceForeign(): void {
    // By its descriptor, since a getter may throw, and has nothing to replace.
    const field = Object.getOwnPropertyDescriptor(toRaw(this.#state), this.#key);
    if (typeof field?.value !== 'object') return;
    this.#isReplacing = true;
    try {
      this.#looked += untracked(() => replaceForeign(this.#state, this.#key));
    } finally {
      this.#isReplacing = false;
    }
  }
}
