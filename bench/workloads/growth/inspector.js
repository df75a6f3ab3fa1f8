/** One operation mounts the inspector, until it has drawn its graph. */
import { mountInspector } from 'strux/devtools';
import { expectEqual } from '../tally.js';
import { repeat } from './job.js';
import { addPairs } from './pairs.js';

export function prepare(contender, { size }) {
  addPairs(size);

  return repeat(async () => {
    const start = performance.now();
    const unmount = mountInspector();
    const inspector = document.querySelector('strux-inspector');
    await inspector.updateComplete;
    const elapsed = performance.now() - start;
    expectEqual('count of arrows', inspector.shadowRoot.querySelectorAll('.edge').length, size);
    unmount();
    return elapsed;
  });
}
