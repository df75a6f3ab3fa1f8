import { listen } from '../core/listen.js';
import type { RuntimeEvent, Slice } from '../core/protocol.js';

export interface RecordedChange {
  readonly source: string;
  /** The source's whole slice after the change. */
  readonly state: Slice;
  /** The old values that rules saw. */
  readonly previous: Slice;
}

export interface RecordedDelivery {
  /** The observer's name, or `null` if it has none. */
  readonly observer: string | null;
  readonly source: string;
  readonly diff: Slice;
}

export interface Recording {
  /** Every publish, in order. */
  readonly changes: RecordedChange[];
  /** Every call of a handler, in order, including those that catch up and those that throw. */
  readonly deliveries: RecordedDelivery[];
  /** Ends the recording. The arrays keep what they hold. */
  readonly stop: () => void;
}

/**
 * Records the page's changes and deliveries from now on, as plain data.
 *
 * @example
 * const { deliveries, stop } = record();
 * publish('Cart', { count: 1 });
 * expect(deliveries).toEqual([{ observer: 'Badge', source: 'Cart', diff: { count: 1 } }]);
 * stop();
 */
export function record(): Recording {
  const changes: RecordedChange[] = [];
  const deliveries: RecordedDelivery[] = [];

  function listener(event: RuntimeEvent): void {
    if (event[0] === 'change') {
      const { source, state, previous, catchUp } = event[1];
      if (!catchUp) changes.push({ source, state, previous });
    } else if (event[0] === 'turn') {
      const [, { source }, { name, instance }, , diff] = event;
      if (!diff || (instance && !instance.componentTakesState)) return;
      // A copy, because the handler may change its own.
      deliveries.push({ observer: name ?? null, source, diff: { ...diff } });
    }
  }

  return { changes, deliveries, stop: listen(listener) };
}
