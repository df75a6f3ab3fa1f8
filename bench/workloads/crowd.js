/** One operation adds an observer that stays. Its handler and its stop function count as its memory. */
import { initialState } from './publish.js';
import { expectHeard, hear, takeTally } from './tally.js';

export function prepare(contender) {
  const [source] = contender.createSources(initialState(1));
  const stops = [];
  let value = 0;

  return (operations) => {
    for (let index = 0; index < operations; index++) stops.push(source.observeCount(hear));
    takeTally();
    // A contender may build its index only at the first change.
    source.setCount(++value);
    expectHeard(takeTally(), value, value, stops.length);
  };
}
