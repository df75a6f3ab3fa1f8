/**
 * One operation is one change sent to a worker. A run is a burst, timed until the worker has heard
 * the last of it.
 *
 * A port contender exports `sendOn(port)`, which returns a function that sends a patch, and
 * `receiveOn(port, onPatch)`.
 */
import { expectEqual, expectHeard } from './tally.js';

function createPatch(count, items) {
  if (items === 0) return { count };
  const list = [];
  for (let id = 0; id < items; id++) list.push({ id, title: 'A product', quantity: count });
  return { count, list };
}

export async function prepare(contender, { items }) {
  const worker = new Worker('worker.js', { type: 'module' });
  const answer = () =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`));
    });

  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ port: port2 }, [port2]);
  await answer();
  const send = contender.sendOn(port1);
  let last = 0;

  async function run(operations) {
    const first = last + 1;
    last += operations;
    worker.postMessage({ last });
    await answer();
    const start = performance.now();
    for (let value = first; value <= last; value++) send(createPatch(value, items));
    const heard = await answer();
    const elapsed = performance.now() - start;
    expectHeard(heard, first, last, 1);
    expectEqual('count of list items', heard.items, operations * items);
    return elapsed;
  }

  // Once one change has arrived, any handshake is over.
  await run(1);
  return run;
}
