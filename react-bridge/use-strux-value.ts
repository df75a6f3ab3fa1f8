/* oxlint-disable typescript/no-duplicate-type-constituents -- They are duplicates only while the state map is empty. */
import { useRef } from 'react';
import {
  afterDeliveries,
  causes,
  ValueReader,
  type SourceHint,
} from '../src/core/binding/index.js';
import type { SourceName, StateOf } from '../src/core/index.js';
import { isProbing, rendersAtOnce } from './legacy-root.js';
import { useSyncExternalStore } from './needs-react-18.js';
import { CauseCarrier, useCauseInEffects, type Caused } from './use-cause-in-effects.js';

interface Reading extends Caused {
  readonly value: unknown;
}

const UNPUBLISHED: Reading = { value: undefined, cause: undefined };

const readUnpublished = (): Reading => UNPUBLISHED;

let readers = 0;

/** One key of one source, as an external store for React. */
class Reader {
  readonly core: ValueReader;
  readonly source: string;
  readonly key: string;
  readonly carrier = new CauseCarrier((isRenderDue) => isRenderDue && this.#renderAgain());
  #isOnLegacyRoot = false;
  #reading = UNPUBLISHED;
  /** The reading that React has last been told of. */
  #announced = UNPUBLISHED;
  #notify: (() => void) | undefined;

  /** @param order Parents come first. React 18's legacy root renders each at once, and a child needs its new props. */
  constructor(source: string, key: string, order: number) {
    this.core = new ValueReader('useStruxValue', () => this.#onChange(), order);
    [this.source, this.key] = this.core.check(source, key);
  }

  /** Every reader reads the store, so that all readers in one render agree, whichever have been told. */
  readonly read = (): Reading => {
    if (isProbing && this.#notify) return this.#announced;
    const value = this.core.read(this.source, this.key);
    if (!Object.is(value, this.#reading.value)) {
      this.#reading = { value, cause: this.#notify && causes.current() };
    }
    return this.#reading;
  };

  readonly subscribe = (notify: () => void): (() => void) => {
    this.core.connect(this.source, this.key);
    this.#announced = this.read();
    this.#notify = notify;
    return () => {
      this.#notify = undefined;
      this.core.disconnect();
    };
  };

  #renderAgain(): void {
    // A newer value renders anyway, and brings its own cause.
    if (this.#reading.cause) return;
    this.#reading = { value: this.#reading.value, cause: undefined };
    this.#announce();
  }

  #onChange(): void {
    // Read now, while the change is the current cause.
    const reading = this.read();
    if (this.#announced === reading) return;
    if (rendersAtOnce(this.#probe)) afterDeliveries(() => this.#announce());
    else this.#announce(reading);
  }

  #announce(reading = this.read()): void {
    if (this.#announced === reading) return;
    this.#announced = this.#reading;
    this.#notify?.();
  }

  /** Tests for a legacy root. On any other root, the render that this asks for shows the new value. */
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
>(source: Source | SourceHint, key: Key): StateOf<Source>[Key] | undefined {
  const kept = useRef<Reader>(undefined);
  let reader = kept.current;
  if (!reader || reader.source !== source || reader.key !== key) {
    reader = kept.current = new Reader(source, key, reader?.core.renderOrder ?? readers++);
  }
  const reading = useSyncExternalStore(reader.subscribe, reader.read, readUnpublished);
  useCauseInEffects(reading, reader.carrier);
  return reading.value as StateOf<Source>[Key] | undefined;
}
