import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { MessageChannel, Worker } from 'node:worker_threads';
import { forget, observe, publish } from 'strux/core';
import { link } from 'strux/link';
import { bundle } from '../support/bundle.js';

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

// The loop guard stops a branching loop by counting under this id. A new one would restart the count.
test('a chain keeps its origin from one bundle to another', async (context) => {
  const code = await bundle("export { link } from 'strux/link';");
  const otherBundle = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const { port1, port2 } = new MessageChannel();
  context.after(link(port1, { receive: ['Ping'] }));
  context.after(otherBundle.link(port1, { send: ['Pong'] }));
  context.after(() => port2.close());
  observe({ Ping: { n: true } }, (appState, source, diff) => publish('Pong', diff));

  const answer = new Promise((resolve) => {
    port2.on('message', (data) => data[2] === 'change' && resolve(data));
  });
  const chain = { origin: 'rally', depth: 1, sources: [] };
  port2.postMessage(['strux', 1, 'hello', 'test', ['Pong']]);
  port2.postMessage(['strux', 1, 'forget', 'Ping']);
  port2.postMessage(['strux', 1, 'change', 'Ping', { n: 1 }, { chain }]);
  assert.equal((await answer)[5].chain.origin, 'rally');
});

test('a link stops posting to a thread that was terminated', async (context) => {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(THREAD)}`), {
    workerData: port2,
    transferList: [port2],
  });
  const unlink = link(port1, { send: ['Search'] });
  context.after(unlink);
  forget('Search');
  await unlink.ready;
  const { mock } = context.mock.method(port1, 'postMessage');
  publish('Search', { page: 1 });
  await Promise.all([once(port1, 'close'), worker.terminate()]);
  publish('Search', { page: 2 });
  const changes = mock.calls
    .map((call) => call.arguments[0])
    .filter((data) => data[2] === 'change');
  assert.deepEqual(changes, [['strux', 1, 'change', 'Search', { page: 1 }]]);
});

test('a port links where window is a stub, also one that is gone by the end', async (context) => {
  context.after(() => delete globalThis.window);
  for (const stub of [{}, null, { addEventListener() {} }, new EventTarget()]) {
    globalThis.window = stub;
    const { port1, port2 } = new MessageChannel();
    context.after(() => port2.close());
    const unlink = link(port1, { send: ['Search'] });
    delete globalThis.window;
    unlink();
    assert.equal((await once(port2, 'message'))[0][2], 'hello');
  }
});

test('a link that throws as it starts leaves nothing behind', (context) => {
  const { port1 } = new MessageChannel();
  context.after(() => port1.close());
  const { mock } = context.mock.method(port1, 'postMessage', () => assert.fail('broken'));
  assert.throws(() => link(port1, { send: ['Search'] }), /broken/);
  mock.restore();
  assert.equal(port1.listenerCount('message'), 0);
  link(port1, { receive: ['Search'] })();
});
