/** In one operation all the observers join one source, hear one change, and leave, oldest first. */
import { initialState } from './publish.js';
import { expectEqual, expectHeard, hear, takeTally } from './tally.js';

export function prepare(contender, { observers }) {
  const [source] = contender.createSources(initialState(1));
  let value = 0;

  function joinAndLeave() {
    const stops = [];
    for (let index = 0; index < observers; index++) stops.push(source.observeCount(hear));
    // An effect runs once when it is created.
    takeTally();
    source.setCount(++value);
    for (const stop of stops) stop();
    expectHeard(takeTally(), value, value, observers);
  }

  return (operations) => {
    const start = performance.now();
    for (let operation = 0; operation < operations; operation++) joinAndLeave();
    const elapsed = performance.now() - start;
    source.setCount(++value);
    expectEqual('delivery count after leaving', takeTally().deliveries, 0);
    return elapsed;
  };
}
