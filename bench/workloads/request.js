/**
 * One operation is one request to a worker, with a small object, until its reply has come.
 *
 * A request contender exports `askOn(port)`, which returns a function that asks, and
 * `answerOn(port, answer)`.
 */
import { expectEqual } from './tally.js';

export async function prepare(contender, { atOnce }) {
  const worker = new Worker('worker.js', { type: 'module' });
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve, reject) => {
    worker.onmessage = resolve;
    worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`));
    worker.postMessage(port2, [port2]);
  });
  const ask = contender.askOn(port1);
  let asked = 0;

  async function run(operations) {
    const last = asked + operations;
    let total;
    const start = performance.now();
    while (asked < last) {
      const replies = [];
      while (replies.length < atOnce && asked < last) {
        replies.push(ask({ id: asked++, title: 'A product', quantity: 1 }));
      }
      total = (await Promise.all(replies)).at(-1);
    }
    const elapsed = performance.now() - start;
    expectEqual('last reply', total, last);
    return elapsed;
  }

  // Once one reply has come, any handshake is over.
  await run(1);
  return run;
}
