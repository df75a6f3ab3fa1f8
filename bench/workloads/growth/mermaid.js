/** One operation is one `describeWiring()`, and its chart. */
import { toMermaid } from 'strux/devtools';
import { expectEqual } from '../tally.js';
import { repeat, timed } from './job.js';
import { addPairs } from './pairs.js';

export function prepare(contender, { size }) {
  addPairs(size);

  return repeat(() => {
    let chart;
    const elapsed = timed(() => (chart = toMermaid()));
    expectEqual('count of arrows', chart.split('-->').length - 1, size);
    return elapsed;
  });
}
