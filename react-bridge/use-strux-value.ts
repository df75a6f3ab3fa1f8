/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { useRef } from 'react';
import { useSyncExternalStore } from './needs-react-18.js';
import { checkName } from '../src/core/checks.js';
import { Follower } from '../src/core/follower.js';
import { getOwn } from '../src/core/own.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName, StateOf } from '../src/core/types.js';
import { isProbing, rendersAtOnce } from './legacy-root.js';
import { CauseCarrier, useCauseInEffects, type Caused } from './use-cause-in-effects.js';

interface Reading extends Caused {
  readonly value: unknown;
}

const UNPUBLISHED: Reading = { value: undefined, cause: undefined };

const readUnpublished = (): Reading => UNPUBLISHED;

let readers = 0;

/** One key of one source, as an external store for React. */
class Reader extends Follower {
  /** Parents first: React 18's legacy root renders each at once, and a child needs its new props. */
  readonly renderOrder: number;
  readonly source: string;
  readonly key: string;
  readonly carrier = new CauseCarrier(() => this.#renderAgain());
  #isOnLegacyRoot = false;
  #slice: Slice | undefined;
  #reading = UNPUBLISHED;
  /** The reading that React has last been told of. */
  #announced = UNPUBLISHED;
  #notify: (() => void) | undefined;

  constructor(source: string, key: string, renderOrder: number) {
    super();
    this.renderOrder = renderOrder;
    this.source = checkName("useStruxValue's source", source);
    this.key = checkName(`useStruxValue's key of ${source}`, key);
  }

  /** Every reader reads the store, so that all of one render agree, whichever have been told. */
  readonly read = (): Reading => {
    if (isProbing && this.#notify) return this.#announced;
    const slice = runtime.getShownSlice(this.source);
    if (slice === this.#slice) return this.#reading;
    this.#slice = slice;
    const value = slice && getOwn(slice, this.key);
    if (!Object.is(value, this.#reading.value)) {
      this.#reading = { value, cause: this.#notify && runtime.current.cause };
    }
    return this.#reading;
  };

  readonly subscribe = (notify: () => void): (() => void) => {
    const stop = this.start(this.source, this.key);
    this.#announced = this.read();
    this.#notify = notify;
    return () => {
      this.#notify = undefined;
      stop();
    };
  };

  #renderAgain(): void {
    // A newer value renders anyway, and brings its own cause.
    if (this.#reading.cause) return;
    this.#reading = { value: this.#reading.value, cause: undefined, releasesCause: true };
    this.#announce();
  }

  follow(): void {
    // Read now, under the change as its cause.
    if (this.#announced === this.read()) return;
    if (rendersAtOnce(this.#probe)) runtime.enqueue(() => this.#announce());
    else this.#announce();
  }

  /** The devtools of every release know this hook by having this method. */
  onForget(): void {}

  #announce(): void {
    if (this.#announced === this.read()) return;
    this.#announced = this.#reading;
    this.#notify?.();
  }

  /** On any other root, the render that this asks for is the one that shows the new value. */
  readonly #probe = (): boolean => {
    if (this.#isOnLegacyRoot) return true;
    const probe = (this.#announced = { value: this.#announced.value, cause: undefined });
    this.#notify?.();
    return (this.#isOnLegacyRoot = this.carrier.rendered === probe);
  };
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
  const kept = useRef<Reader>(undefined);
  let reader = kept.current;
  if (!reader || reader.source !== source || reader.key !== key) {
    reader = kept.current = new Reader(source, key, reader?.renderOrder ?? readers++);
  }
  const reading = useSyncExternalStore(reader.subscribe, reader.read, readUnpublished);
  useCauseInEffects(reading, reader.carrier);
  return reading.value as StateOf<Source>[Key] | undefined;
}
