/**
 * One operation is one change of the next source. Observers are spread evenly over the sources.
 *
 * A plain contender exports `createSources(initialState)`. It returns, for each name, an object with
 * `setCount(value)`, `setOther(value)`, `read()` and `observeCount(hear)`, which returns a function
 * that stops observing.
 */
import { expectEqual, expectHeard, hear, takeTally } from './tally.js';

export function initialState(sources) {
  return Object.fromEntries(
    Array.from({ length: sources }, (_, index) => [`Source${index}`, { count: 0, other: 0 }]),
  );
}

export function prepare(contender, { sources: sourceCount, observers, unwatched }) {
  const sources = contender.createSources(initialState(sourceCount));
  for (let index = 0; index < observers; index++) sources[index % sourceCount].observeCount(hear);
  // An effect runs once when it is created.
  takeTally();

  function setCounts(first, last) {
    for (let value = first; value <= last; value++) sources[value % sourceCount].setCount(value);
  }
  function setOthers(first, last) {
    for (let value = first; value <= last; value++) sources[value % sourceCount].setOther(value);
  }

  // Silence about the other key proves nothing unless the observers do hear their own.
  let last = sourceCount;
  setCounts(1, last);
  expectHeard(takeTally(), 1, last, observers / sourceCount);

  return (operations) => {
    const first = last + 1;
    last += operations;
    const start = performance.now();
    (unwatched ? setOthers : setCounts)(first, last);
    const elapsed = performance.now() - start;
    expectHeard(takeTally(), first, last, unwatched ? 0 : observers / sourceCount);
    const stored = sources[last % sourceCount].read();
    expectEqual('stored value', unwatched ? stored.other : stored.count, last);
    return elapsed;
  };
}
