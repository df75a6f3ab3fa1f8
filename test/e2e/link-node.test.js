import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { MessageChannel, Worker } from 'node:worker_threads';
import { observe, publish } from 'strux/core';
import { link } from 'strux/link';

const THREAD = `
  import { workerData } from 'node:worker_threads';
  import { observe, publish } from '${import.meta.resolve('strux/core')}';
  import { link } from '${import.meta.resolve('strux/link')}';

  const unlink = link(workerData, { send: ['Results'], receive: ['Search'] });
  observe({ Search: { text: true } }, (appState, source, { text }) => {
    publish('Results', { hits: [text.toUpperCase()] });
    unlink();
  });
`;

test("Node's threads link over a port, and unlinking lets a thread exit", async (context) => {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(THREAD)}`), {
    workerData: port2,
    transferList: [port2],
  });
  context.after(link(port1, { send: ['Search'], receive: ['Results'] }));
  publish('Search', { text: 'tea' });
  const results = new Promise((resolve) => {
    observe({ Results: { hits: true } }, (appState) => resolve(appState.Results));
  });
  assert.deepEqual(await Promise.all([results, once(worker, 'exit')]), [{ hits: ['TEA'] }, [0]]);
});
