/**
 * One operation opens a link to each of many ports or iframes, waits until a name has crossed each
 * link in each direction, and ends them. The other ends only speak the format, and have no store.
 */
import { forget, publish, store } from 'strux/core';
import { link } from 'strux/link';
import { expectEqual } from '../tally.js';
import { numbered, repeat } from './job.js';

/** An iframe runs this as text, so that its messages come from its own window. */
function playOtherEnd(inbox, post, row, onCount) {
  inbox.onmessage = ({ data: [, , type, id, , value] }) => {
    if (type === 'value') onCount(value[0]);
    if (type !== 'hello') return;
    // In this order, its state has arrived by the time that it gets the link's.
    post(['strux', 1, 'state', `From/${row}`, ['count']]);
    post(['strux', 1, 'value', `From/${row}`, 'count', [1]]);
    post(['strux', 1, 'welcome', id, [`To/${row}`]]);
  };
}

const createEnd = {
  port(row, onCount) {
    const { port1, port2 } = new MessageChannel();
    playOtherEnd(port2, (message) => port2.postMessage(message), row, onCount);
    return { target: port1 };
  },
  iframe(row, onCount) {
    const target = document.body.appendChild(document.createElement('iframe'));
    const inside = target.contentWindow;
    const post = inside.eval('(message) => parent.postMessage(message, origin)');
    inside.eval(`(${String(playOtherEnd)})`)(inside, post, row, onCount);
    return { target, origin };
  },
};

export function prepare(contender, { size, kind }) {
  const rows = numbered('', size);
  let sum, onAllServed;
  const onCount = (count) => (sum += count) === size && onAllServed();
  const ends = rows.map((row) => ({ row, ...createEnd[kind](row, onCount) }));
  for (const row of rows) publish(`To/${row}`, { count: 1 });

  return repeat(async () => {
    sum = 0;
    const allServed = new Promise((resolve) => (onAllServed = resolve));
    const start = performance.now();
    const unlinks = ends.map(({ row, target, origin }) =>
      link(target, { origin, send: [`To/${row}`], receive: [`From/${row}`] }),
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
