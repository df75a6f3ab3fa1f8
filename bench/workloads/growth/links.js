/**
 * One operation opens a link to each of many ports, waits until a name has crossed each
 * link in each direction, and ends them. The other ends only speak the format, and have no store.
 * Iframes would measure Chromium, whose own time for a message rises with the frames that post.
 */
import { forget, publish, store } from 'strux/core';
import { link } from 'strux/link';
import { expectEqual } from '../tally.js';
import { numbered, repeat } from './job.js';

/** Returns the port to link. */
function startOtherEnd(row, onCount) {
  const { port1, port2 } = new MessageChannel();
  port2.onmessage = ({ data: [, , type, id, , value] }) => {
    if (type === 'value') onCount(value[0]);
    if (type !== 'hello') return;
    // In this order, its state has arrived by the time that it gets the link's.
    port2.postMessage(['strux', 1, 'state', `From/${row}`, ['count']]);
    port2.postMessage(['strux', 1, 'value', `From/${row}`, 'count', [1]]);
    port2.postMessage(['strux', 1, 'welcome', id, [`To/${row}`]]);
  };
  return port1;
}

export function prepare(contender, { size }) {
  const rows = numbered('', size);
  let sum, onAllServed;
  const onCount = (count) => (sum += count) === size && onAllServed();
  const ports = rows.map((row) => startOtherEnd(row, onCount));
  for (const row of rows) publish(`To/${row}`, { count: 1 });

  return repeat(async () => {
    sum = 0;
    const allServed = new Promise((resolve) => (onAllServed = resolve));
    const start = performance.now();
    const unlinks = ports.map((port, row) =>
      link(port, { send: [`To/${row}`], receive: [`From/${row}`] }),
    );
    await allServed;
    for (const unlink of unlinks) unlink();
    const elapsed = performance.now() - start;
    const appState = store.getState();
    for (const row of rows) {
      expectEqual('received value', appState[`From/${row}`]?.count, 1);
      forget(`From/${row}`);
    }
    return elapsed;
  });
}
