import { reactive, toRaw, type ReactiveEffect } from 'vue';
import { entriesOf } from './containers.js';
import { replaceForeign } from './foreign.js';
import { snapshotOf } from './snapshot.js';
import { createEffect, untracked } from './untracked.js';

/**
 * Foreign values are replaced at each write, before the next line can change them. A run of writes
 * to a large value would be quadratic, so past this many containers the rest waits for the snapshot.
 */
const CONTAINERS_PER_RUN = 2000;

const NONE: ReadonlySet<object> = new Set();

/** One key of a reactive object: when anything in it changes, and its snapshot. */
export class KeyTracker {
  /** What `refresh` has last made. */
  snapshot: unknown;
  /** How many containers have been searched since then. */
  #searched = 0;
  #isReplacing = false;
  readonly #state: Record<string, unknown>;
  readonly #key: string;
  readonly #effect: ReactiveEffect;

  /** @param onChange Called at the write. */
  constructor(state: Record<string, unknown>, key: string, onChange: () => void) {
    this.#state = state;
    this.#key = key;
    this.#effect = createEffect(
      () => {},
      () => {
        if (this.#isReplacing) return;
        onChange();
        this.followWrite();
      },
    );
  }

  refresh(): void {
    this.#replaceForeign();
    this.#searched = 0;
    this.snapshot = this.#track(() => snapshotOf(this.#state[this.#key]));
  }

  /** Replaces what a write has brought in of foreign values, and tracks the rest for the next write. */
  followWrite(): void {
    if (this.#searched >= CONTAINERS_PER_RUN) return;
    const containers = this.#replaceForeign();
    this.#searched += containers.size;
    if (this.#searched >= CONTAINERS_PER_RUN) return;
    this.#track(() => {
      Reflect.has(this.#state, this.#key);
      for (const raw of containers) entriesOf(raw, reactive(raw));
    });
  }

  stop(): void {
    this.#effect.stop();
  }

  /** What `read` reads replaces all that was tracked before. */
  #track(read: () => unknown): unknown {
    this.#effect.fn = read;
    return this.#effect.run();
  }

  #replaceForeign(): ReadonlySet<object> {
    // By its descriptor, since a getter may throw, and has nothing to replace.
    const field = Object.getOwnPropertyDescriptor(toRaw(this.#state), this.#key);
    if (typeof field?.value !== 'object') return NONE;
    this.#isReplacing = true;
    try {
      return untracked(() => replaceForeign(this.#state, this.#key));
    } finally {
      this.#isReplacing = false;
    }
  }
}
