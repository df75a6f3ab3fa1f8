/** One operation is one publish of a key, while many `useStruxValue`s watch another of its source. */
import { flushSync } from 'react-dom';
import { publish, store } from 'strux/core';
import { expectEqual, expectHeard, takeTally } from '../tally.js';
import { timed } from './job.js';
import { mountValues } from './values.js';

export function prepare(contender, { size }) {
  const expectShown = mountValues(size);
  // Silence about the other key proves nothing unless the components do hear their own.
  flushSync(() => publish('Source', { count: 1 }));
  expectHeard(takeTally(), 1, 1, size);
  expectShown(1);
  let other = 0;

  return (operations) => {
    const publishAll = () => {
      for (let index = 0; index < operations; index++) publish('Source', { other: ++other });
    };
    // One flush for all, since one for each would hide growth behind React's fixed cost.
    const elapsed = timed(() => flushSync(publishAll));
    expectEqual('delivery count', takeTally().deliveries, 0);
    expectEqual('stored value', store.getState().Source.other, other);
    return elapsed;
  };
}
