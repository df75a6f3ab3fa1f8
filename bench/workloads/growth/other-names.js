/** One operation is one publish, until a `useStruxValue` shows it, on a page with many names. */
import { flushSync } from 'react-dom';
import { publish } from 'strux/core';
import { expectHeard, takeTally } from '../tally.js';
import { numbered, publishEach } from './job.js';
import { mountValues } from './values.js';

export function prepare(contender, { size }) {
  publishEach(numbered('Row/', size), 0);
  const expectShown = mountValues(1);
  let last = 0;

  return async (operations) => {
    const first = last + 1;
    last += operations;
    const start = performance.now();
    for (let count = first; count <= last; count++) {
      flushSync(() => publish('Source', { count }));
      // Without a microtask between them, the hook would take the publishes for one chain.
      await Promise.resolve();
    }
    const elapsed = performance.now() - start;
    expectHeard(takeTally(), first, last, 1);
    expectShown(last);
    return elapsed;
  };
}
