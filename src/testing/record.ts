import { listen } from '../core/page/reports.js';
import type { RuntimeEvent, Slice } from '../core/protocol/index.js';

export interface RecordedChange {
  readonly source: string;
  /** The source's whole slice after the change. */
  readonly state: Slice;
  /** The old values that rules saw. */
  readonly previous: Slice;
  /** Set only for a `clear`, whose `state` is empty. */
  readonly kind?: 'clear';
}

export interface RecordedEvent {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  /** Set only for a request. */
  readonly kind?: 'request';
}

export interface RecordedDelivery {
  /** The observer's name, or `null` if it has none. */
  readonly observer: string | null;
  readonly source: string;
  readonly diff: Slice;
}

export interface Recording {
  /** Every publish, and every `clear` of a slice, in order. */
  readonly changes: RecordedChange[];
  /** Every event and request, in order and once, whether or not anyone heard it. */
  readonly events: RecordedEvent[];
  /** Every call of a handler, in order, including those that catch up and those that throw. */
  readonly deliveries: RecordedDelivery[];
  /** Ends the recording. The arrays keep what they hold. */
  readonly stop: () => void;
}

/**
 * Records the page's changes, events and deliveries from now on, as plain data.
 *
 * @example
 * const { deliveries, stop } = record();
 * publish('Cart', { count: 1 });
 * expect(deliveries).toEqual([{ observer: 'Badge', source: 'Cart', diff: { count: 1 } }]);
 * stop();
 */
export function record(): Recording {
  const changes: RecordedChange[] = [];
  const events: RecordedEvent[] = [];
  const deliveries: RecordedDelivery[] = [];

  function listener(event: RuntimeEvent): void {
    if (event[0] === 'change') {
      const { source, state, previous, catchUp, isClear } = event[1];
      if (!catchUp) changes.push({ source, state, previous, ...(isClear && { kind: 'clear' }) });
    } else if (event[0] === 'message') {
      const { source, key, payload, request, isHandOver } = event[1];
      if (!isHandOver) events.push({ source, key, payload, ...(request && { kind: 'request' }) });
    } else if (event[0] === 'turn') {
      const [, { source }, { name, instance }, , diff] = event;
      if (!diff || (instance && !instance.componentTakesState)) return;
      // A copy, because the handler may change its own.
      deliveries.push({ observer: name ?? null, source, diff: { ...diff } });
    }
  }

  return { changes, events, deliveries, stop: listen(listener) };
}
