/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { useMemo, useSyncExternalStore } from 'react';
import { checkName } from '../src/core/checks.js';
import { Follower, publishedValue } from '../src/core/follower.js';
import type { Cause } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName, StateOf } from '../src/core/types.js';
import { useCauseInEffects, type Caused } from './use-cause-in-effects.js';

interface Reading extends Caused {
  readonly value: unknown;
}

const UNPUBLISHED: Reading = { value: undefined, cause: undefined };

/** One key of one source, as an external store for React. */
class Reader extends Follower {
  readonly #source: string;
  readonly #key: string;
  #reading = UNPUBLISHED;
  #notify: (() => void) | undefined;

  constructor(source: string, key: string) {
    super();
    this.#source = source;
    this.#key = key;
  }

  readonly read = (): Reading => {
    // Once subscribed it follows deliveries, not the store: else a render would pick up what the
    // loop guard has held back, and start the loop again.
    if (!this.#notify) this.#refresh(publishedValue(this.#source, this.#key));
    return this.#reading;
  };

  readonly subscribe = (notify: () => void): (() => void) => {
    const stop = this.start(this.#source, this.#key);
    this.read();
    this.#notify = notify;
    return () => {
      this.#notify = undefined;
      stop();
    };
  };

  follow(value: unknown): void {
    this.#refresh(value, runtime.current.cause);
    this.#notify?.();
  }

  /** The devtools of every release know this hook by having this method. */
  onForget(): void {}

  #refresh(value: unknown, cause?: Cause): void {
    if (!Object.is(value, this.#reading.value)) this.#reading = { value, cause };
  }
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
  checkName("useStruxValue's source", source);
  checkName(`useStruxValue's key of ${source}`, key);
  const reader = useMemo(() => new Reader(source, key), [source, key]);
  const reading = useSyncExternalStore(reader.subscribe, reader.read, () => UNPUBLISHED);
  useCauseInEffects(reading);
  return reading.value as StateOf<Source>[Key] | undefined;
}
