/**
 * One operation is one event of the next sender. Listeners are spread evenly over the senders.
 *
 * A contender exports `createSenders(names)`. It returns, for each name, an object with
 * `emitViewed(value)` and `onViewed(hear)`, which adds a listener with a function of its own.
 */
import { expectHeard, hear, takeTally } from './tally.js';

export function prepare(contender, { senders: senderCount, listeners }) {
  const names = Array.from({ length: senderCount }, (_, index) => `Sender${index}`);
  const senders = contender.createSenders(names);
  for (let index = 0; index < listeners; index++) senders[index % senderCount].onViewed(hear);

  function emitAll(first, last) {
    for (let value = first; value <= last; value++) senders[value % senderCount].emitViewed(value);
  }

  let last = 0;
  return (operations) => {
    const first = last + 1;
    last += operations;
    const start = performance.now();
    emitAll(first, last);
    const elapsed = performance.now() - start;
    expectHeard(takeTally(), first, last, listeners / senderCount);
    return elapsed;
  };
}
