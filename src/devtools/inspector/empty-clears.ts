/** A `clear` of a name that has no slice makes no change, but still gets a row in the timeline. */
import type { Listener } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { Collector } from '../trace/collector.js';
import { RecordedChange } from '../trace/recorded-change.js';

/** Returns a listener for the runtime's events, which calls `listener` for each such clear. */
export function recordEmptyClears(listener: (change: RecordedChange) => void): Listener {
  let pending: string | undefined;
  let lastId = 0;

  function flush(): void {
    if (pending === undefined) return;
    const values = { source: pending, state: {}, previous: {} };
    // A negative id marks the row as an empty clear, and never clashes with a traced change.
    const facts = { ...values, id: --lastId, cause: null, catchUp: false, stopped: false };
    pending = undefined;
    listener(new RecordedChange({ ...facts, kind: 'clear' }, new Collector(values)));
  }

  return (event) => {
    // If the name had a slice, the very next event is the clear's change, which gets the row.
    if (event[0] === 'change' && event[1].isClear && !event[1].catchUp) pending = undefined;
    flush();
    if (event[0] !== 'clear') return;
    pending = event[1];
    runtime.enqueue(flush);
  };
}
