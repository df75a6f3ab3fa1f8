/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { useMemo, useSyncExternalStore } from 'react';
import { checkName } from '../src/core/checks.js';
import { Follower } from '../src/core/follower.js';
import { getOwn } from '../src/core/own.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName, StateOf } from '../src/core/types.js';
import { useCauseInEffects, type Caused } from './use-cause-in-effects.js';

interface Reading extends Caused {
  readonly value: unknown;
}

const UNPUBLISHED: Reading = { value: undefined, cause: undefined };

const readUnpublished = (): Reading => UNPUBLISHED;

let readers = 0;

/** One key of one source, as an external store for React. */
class Reader extends Follower {
  /** Parents first: React 18's legacy root renders each at once, and a child needs its new props. */
  readonly renderOrder = readers++;
  readonly #source: string;
  readonly #key: string;
  #slice: Slice | undefined;
  #reading = UNPUBLISHED;
  /** The reading that React has last been told of. */
  #announced = UNPUBLISHED;
  #notify: (() => void) | undefined;

  constructor(source: string, key: string) {
    super();
    this.#source = checkName("useStruxValue's source", source);
    this.#key = checkName(`useStruxValue's key of ${source}`, key);
  }

  /** Every reader reads the store, so that all of one render agree, whichever have been told. */
  readonly read = (): Reading => {
    const slice = runtime.getShownSlice(this.#source);
    if (slice === this.#slice) return this.#reading;
    this.#slice = slice;
    const value = slice && getOwn(slice, this.#key);
    if (!Object.is(value, this.#reading.value)) {
      this.#reading = { value, cause: this.#notify && runtime.current.cause };
    }
    return this.#reading;
  };

  readonly subscribe = (notify: () => void): (() => void) => {
    const stop = this.start(this.#source, this.#key);
    this.#announced = this.read();
    this.#notify = notify;
    return () => {
      this.#notify = undefined;
      stop();
    };
  };

  readonly renderAgain = (): void => {
    // A newer value renders anyway, and brings its own cause.
    if (this.#reading.cause) return;
    this.#reading = { value: this.#reading.value, cause: undefined, releasesCause: true };
    this.follow();
  };

  follow(): void {
    if (this.#announced === this.read()) return;
    this.#announced = this.#reading;
    this.#notify?.();
  }

  /** The devtools of every release know this hook by having this method. */
  onForget(): void {}
}

/**
 * The published value of one key, or `undefined` until there is one. The component renders again
 * only when that value changes. A server, and hydration, see `undefined`; the live value follows.
 *
 * @example
 * const count = useStruxValue('Cart', 'count') ?? 0;
 */
export function useStruxValue<
  Source extends SourceName,
  Key extends keyof StateOf<Source> & string,
>(source: Source, key: Key): StateOf<Source>[Key] | undefined {
  const reader = useMemo(() => new Reader(source, key), [source, key]);
  const reading = useSyncExternalStore(reader.subscribe, reader.read, readUnpublished);
  useCauseInEffects(reading, reader.renderAgain);
  return reading.value as StateOf<Source>[Key] | undefined;
}
