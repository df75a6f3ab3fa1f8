/** One operation is one publish to an observer that also has rules for many silent sources. */
import { observe, publish } from 'strux/core';
import { expectHeard, hear, takeTally } from '../tally.js';
import { numbered, timed } from './job.js';

export function prepare(contender, { size }) {
  const sources = [...numbered('Other', size), 'Source'];
  const rules = Object.fromEntries(sources.map((source) => [source, { count: true }]));
  observe(rules, (appState, source, diff) => hear(diff.count));
  let last = 0;

  return (operations) => {
    const first = last + 1;
    last += operations;
    const elapsed = timed(() => {
      for (let count = first; count <= last; count++) publish('Source', { count });
    });
    expectHeard(takeTally(), first, last, 1);
    return elapsed;
  };
}
