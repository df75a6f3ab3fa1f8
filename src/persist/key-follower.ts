import { causes } from '../core/page/causes.js';
import { Follower } from '../core/page/follower.js';
import type { Cause, Change, Slice } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { ABSENT } from './storage/format.js';

function valueIn(slice: Slice | undefined, key: string): unknown {
  return slice && Object.hasOwn(slice, key) ? slice[key] : ABSENT;
}

/**
 * Searches the chain of causes, since a render may have made a later step the current one. A
 * `forget`, a `clear` and a replacement of the whole store have no change that matches.
 */
function findChange(source: string, matches: (change: Change) => boolean): Change | undefined {
  for (let step: Cause | undefined = causes.current(); step; step = step.cause) {
    const change = step as Change;
    // A cause that came over a link has a source but no state.
    if (change.source === source && change.state && matches(change)) return change;
  }
  return undefined;
}

/** Reports each change of one key that has to be saved. A removed key has the value `ABSENT`. */
export class KeyFollower extends Follower {
  /**
   * Makes the engine call `follow` at the write, as for a value hook. If the follower waited for its
   * turn, a handler that publishes and then calls `clear` or `stop` would be heard in reverse.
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
    const slice = runtime.getShownSlice(this.#source);
    const value = valueIn(slice, this.#key);
    if (Object.is(value, this.#seen)) return;
    this.#seen = value;
    const change = findChange(this.#source, ({ state, previous }) => {
      if (value !== ABSENT) return Object.is(valueIn(state, this.#key), value);
      // The publisher must have had the key. One that mounts again without the key removes nothing.
      return state === slice && Object.hasOwn(previous, this.#key);
    });
    if (change && !change.isUnsaved?.(this.#key)) this.#onChange(value);
  }
}
