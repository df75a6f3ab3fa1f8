import { Follower } from '../core/follower.js';
import type { Cause, Change, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

const ABSENT = Symbol();

function valueIn(slice: Slice | undefined, key: string): unknown {
  return slice && Object.hasOwn(slice, key) ? slice[key] : ABSENT;
}

/** Hears the changes of one key that are to be saved. */
export class KeyFollower extends Follower {
  /**
   * It is told at the write, like a renderer. In its turn, it would hear a handler's change only after
   * that handler's `clear` or `stop`.
   */
  readonly renderOrder = -1;
  readonly isSaver = true;
  readonly #source: string;
  readonly #key: string;
  readonly #onChange: (value: unknown) => void;
  #seen: unknown;

  constructor(source: string, key: string, onChange: (value: unknown) => void) {
    super();
    this.#source = source;
    this.#key = key;
    this.#onChange = onChange;
    this.#seen = valueIn(runtime.getSlice(source), key);
  }

  follow(): void {
    const value = valueIn(runtime.getShownSlice(this.#source), this.#key);
    if (Object.is(value, this.#seen)) return;
    this.#seen = value;
    const change = value === ABSENT ? undefined : this.#changeTo(value);
    if (change && !change.isUnsaved?.(this.#key)) this.#onChange(value);
  }

  /** There is none if the whole store was replaced. A render may have made a later step current. */
  #changeTo(value: unknown): Change | undefined {
    for (let step: Cause | undefined = runtime.current.cause; step; step = step.cause) {
      const change = step as Change;
      if (step.source === this.#source && Object.is(valueIn(change.state, this.#key), value)) {
        return change;
      }
    }
    return undefined;
  }
}
