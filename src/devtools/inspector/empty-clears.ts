/** A `clear` of a name without a slice makes no change, but the timeline is where one looks for it. */
import type { Listener } from '../../core/protocol.js';
import { runtime } from '../../core/runtime.js';
import { ChangeCollector } from '../trace/change-collector.js';
import { RecordedChange } from '../trace/recorded-change.js';

/** Their ids are negative, so that no traced change has one of them. */
export function isEmptyClear(id: number): boolean {
  return id < 0;
}

/** Returns a listener for the runtime's events, which calls `listener` for each such clear. */
export function recordEmptyClears(listener: (change: RecordedChange) => void): Listener {
  let pending: string | undefined;
  let lastId = 0;

  function flush(): void {
    if (pending === undefined) return;
    const values = { source: pending, state: {}, previous: {} };
    const facts = { ...values, id: --lastId, cause: null, catchUp: false, stopped: false };
    pending = undefined;
    listener(
      new RecordedChange({ ...facts, kind: 'clear' }, new ChangeCollector(values, undefined)),
    );
  }

  return (event) => {
    // If there was a slice, its change is the very next event.
    if (event[0] === 'change' && event[1].isClear && !event[1].catchUp) pending = undefined;
    flush();
    if (event[0] !== 'clear') return;
    pending = event[1];
    runtime.enqueue(flush);
  };
}
