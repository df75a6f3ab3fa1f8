/** In one operation an observer joins, and catches up on every key of one source. */
import { observe, publish } from 'strux/core';
import { expectEqual, expectHeard, hear, takeTally } from '../tally.js';
import { numbered, repeat, timed } from './job.js';

export function prepare(contender, { size }) {
  const keys = numbered('key', size);
  publish('Source', Object.fromEntries(keys.map((key, index) => [key, index + 1])));
  const rules = { Source: Object.fromEntries(keys.map((key) => [key, true])) };

  return repeat(() => {
    const diffs = [];
    const handler = (appState, source, diff) => diffs.push(diff);
    let stop;
    const elapsed = timed(() => (stop = observe(rules, handler, { catchUp: true })));
    stop();
    expectEqual('count of handler calls', diffs.length, 1);
    for (const value of Object.values(diffs[0])) hear(value);
    expectHeard(takeTally(), 1, size, 1);
    return elapsed;
  });
}
