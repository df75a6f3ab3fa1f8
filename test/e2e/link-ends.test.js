/** Events, requests and clears among several ends, where the order of messages matters. */
import assert from 'node:assert/strict';
import { afterEach, beforeEach, test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createNetwork } from '../support/network.js';

let network, a, b, c, log;

beforeEach(() => {
  network = createNetwork();
  [a, b, c] = [0, 1, 2].map(network.addEnd);
  log = [];
});

afterEach(() => assert.deepEqual(network.errors, []));

function answerAt(end, label, answer = true) {
  return end.observe({ Shop: { add: { answer } } }, (_, source, { add }) => {
    log.push(`${label} runs ${add}`);
    return label;
  });
}

function hearAt(end, label) {
  end.observe({ Shop: { add: true, viewed: true, n: true } }, (_, source, diff) => {
    log.push(`${label} hears ${Object.entries(diff).flat().map(String).join(' ')}`);
  });
}

const codeOf = (reply) => reply.catch(({ code }) => code);

test('a request is one message each way, from the second on for an answerer that came late', () => {
  network.join(a, b, 'Shop');
  network.flush();
  answerAt(b, 'b');
  const counts = [1, 2].map((n) => (a.request('Shop', 'add', n), network.flush()));
  assert.deepEqual(counts, [4, 2]);
});

test('a local answerer goes first, one of two ends is next, and all hear in order', () => {
  for (const [end, label] of [
    [b, 'b'],
    [c, 'c'],
  ]) {
    answerAt(end, label);
    hearAt(end, label);
    network.join(a, end, 'Shop');
  }
  network.flush();
  const leave = answerAt(a, 'a');
  a.request('Shop', 'add', 1);
  leave();
  a.publish('Shop', { n: 2 });
  a.request('Shop', 'add', 3);
  a.emit('Shop', 'viewed', 4);
  network.flush();
  assert.deepEqual(log, [
    'a runs 1',
    'b hears add 1',
    'b hears n 2',
    'b hears add 3',
    'b runs 3',
    'b hears viewed 4',
    'c hears add 1',
    'c hears n 2',
    'c hears add 3',
    'c hears viewed 4',
  ]);
});

test('an end whose validator refuses leaves the request to another, or to wait in its place', async () => {
  answerAt(b, 'b', () => false);
  network.join(a, b, 'Shop');
  network.flush();
  const replies = [a.request('Shop', 'add', 1), a.request('Shop', 'other')];
  network.flush();
  assert.deepEqual(
    [...a.runtime.requests].map(({ key }) => key),
    ['add', 'other'],
  );
  answerAt(c, 'c');
  network.join(a, c, 'Shop');
  network.flush();
  network.fireTimer();
  assert.deepEqual(await Promise.all(replies.map(codeOf)), ['c', 'unanswered']);
});

test('a granted request does not overtake one that was declined', () => {
  const leave = answerAt(b, 'b');
  network.join(a, b, 'Shop');
  network.flush();
  leave();
  for (const n of [1, 2]) a.request('Shop', 'add', n);
  network.deliver();
  answerAt(b, 'b');
  network.flush();
  assert.deepEqual(log, ['b runs 1', 'b runs 2']);
});

test('a relay passes on events, requests, failures and clears', async () => {
  network.join(a, b, 'Shop');
  network.join(b, c, 'Shop');
  network.flush();
  hearAt(c, 'c');
  a.publish('Shop', { n: 1 });
  a.emit('Shop', 'viewed');
  const replies = [1, 2].map((n) =>
    a.request('Shop', 'add', n).catch(({ cause }) => cause.message),
  );
  a.clear('Shop');
  network.flush();
  c.observe({ Shop: { add: { answer: true } } }, (_, source, { add }) =>
    add === 1 ? 'ok' : assert.fail('Sold out'),
  );
  network.flush();
  assert.deepEqual(await Promise.all(replies), ['ok', 'Sold out']);
  assert.deepEqual(
    log,
    ['n 1', 'viewed true', 'add 1', 'add 2', 'n undefined'].map((what) => `c hears ${what}`),
  );
});

test('a request is not relayed, even to be heard, on a link that does not list it', () => {
  network.join(a, b, 'Shop');
  network.join(b, c, 'Shop', []);
  network.flush();
  answerAt(a, 'a');
  hearAt(b, 'b');
  hearAt(c, 'c');
  a.request('Shop', 'add', 1);
  network.flush();
  assert.deepEqual(log, ['a runs 1', 'b hears add 1']);
});

test('a link behind a relay that ends disconnects what it had taken, and it is not sent again', async () => {
  network.join(a, b, 'Shop');
  const [, unlink] = network.join(b, c, 'Shop');
  c.observe({ Shop: { add: { answer: true } } }, () => new Promise(() => log.push('runs')));
  const reply = a.request('Shop', 'add');
  network.flush();
  unlink();
  network.join(b, c, 'Shop');
  network.flush();
  assert.deepEqual([await codeOf(reply), log], ['disconnected', ['runs']]);
});

test('a handler that unlinks still replies', async () => {
  const [, unlink] = network.join(a, b, 'Shop');
  b.observe({ Shop: { add: { answer: true } } }, () => (unlink(), 'done'));
  const reply = a.request('Shop', 'add');
  network.flush();
  assert.equal(await reply, 'done');
});

test('of two links to one target, the later may be the one that lists requests', async () => {
  const [near, far] = network.addChannel();
  answerAt(b, 'b');
  for (const requests of [[], ['Shop'], ['Shop']]) {
    a.link(near, { send: ['Shop'], requests });
    b.link(far, { receive: ['Shop'], requests });
  }
  hearAt(b, 'b');
  network.flush();
  a.request('Shop', 'add', 1);
  a.emit('Shop', 'viewed', 2);
  network.flush();
  assert.deepEqual(log, ['b hears add 1', 'b runs 1', 'b hears viewed 2']);
});

test("each link has its own 1,000 waiting requests, and leaves the page's alone", async () => {
  network.join(a, c, 'Shop');
  network.join(b, a, 'Shop');
  network.flush();
  for (let n = 0; n < 1000; n++) a.request('Shop', 'add', n);
  network.flush();
  const replies = [b.request('Shop', 'add'), c.request('Shop', 'add')].map(codeOf);
  network.flush();
  answerAt(c, 'c');
  network.flush();
  assert.deepEqual(await Promise.all(replies), ['too-many', 'c']);
});

const burst = (end, length) =>
  Array.from({ length }, (_, n) => codeOf(end.request('Shop', 'add', n)));

for (const [route, join] of Object.entries({
  'through a relay': () => (network.join(a, b, 'Shop'), network.join(b, c, 'Shop')),
  'beside an end that has none': () => (network.join(a, b, 'Shop'), network.join(a, c, 'Shop')),
  'behind a request that nobody answers': () => {
    network.join(a, c, 'Shop');
    void a.request('Shop', 'other', 0, { timeout: Infinity });
  },
})) {
  test(`1,200 requests reach a late answerer ${route}, once each and in order`, async () => {
    join();
    network.flush();
    answerAt(c, 'c');
    const replies = burst(a, 1200);
    network.flush();
    assert.deepEqual(new Set(await Promise.all(replies)), new Set(['c']));
    assert.deepEqual(
      log,
      replies.map((_, n) => `c runs ${n}`),
    );
  });
}

test('only 1,000 requests wait for ends that have no answerer', async () => {
  network.join(a, b, 'Shop');
  network.join(a, c, 'Shop');
  network.flush();
  const replies = burst(a, 1002);
  network.flush();
  answerAt(c, 'c');
  network.flush();
  assert.deepEqual((await Promise.all(replies)).slice(999), ['c', 'too-many', 'too-many']);
});

test('an end that had no room for a request is offered it again when there is room', async () => {
  network.join(a, b, 'Shop');
  network.flush();
  const replies = burst(a, 1000);
  network.flush();
  network.join(a, c, 'Shop');
  network.flush();
  // At c, the validator refuses the last request, and the claims for the others leave room for it.
  const last = codeOf(a.request('Shop', 'add', 'last'));
  answerAt(c, 'c', (n) => n !== 'last');
  network.flush();
  await Promise.all(replies);
  answerAt(b, 'b');
  network.flush();
  assert.equal(await last, 'b');
});

for (const kind of ['emit', 'request', 'clear']) {
  const send = (end, name) => void end[kind](name, 'ball')?.catch(() => {});

  test(`a ring of links ends for ${kind}`, () => {
    network.join(a, b, 'Shop');
    network.join(b, a, 'Shop');
    network.flush();
    send(a, 'Shop');
    network.flush();
    assert.match(network.errors.splice(0).join(), /^\[strux\] Stopped relaying Shop[^[]*$/);
  });

  test(`a loop through ${kind} is stopped and named`, async () => {
    const [near, far] = network.addChannel();
    a.link(near, { send: ['Ping'], receive: ['Pong'], requests: ['Ping'] });
    b.link(far, { send: ['Pong'], receive: ['Ping'], requests: ['Ping'] });
    const rule = kind === 'request' ? { answer: true } : ['always', true];
    a.observe({ Pong: { ball: ['always', true] } }, () => {
      if (kind === 'clear') a.publish('Ping', { ball: 1 });
      send(a, 'Ping');
    });
    b.observe({ Ping: { ball: rule } }, (state) => {
      if (kind !== 'clear' || !state.Ping) b.emit('Pong', 'ball');
    });
    network.flush();
    b.emit('Pong', 'ball');
    // A long chain pauses for a microtask.
    for (let round = 0; network.flush(); round++) {
      assert.ok(round < 100, 'The loop goes on.');
      await setImmediate();
    }
    assert.match(network.errors.splice(0)[0], /Stopped a loop: P.ng → P.ng → P.ng/);
  });
}

test('no end holds a request that has settled, however it did', async () => {
  setFlagsFromString('--expose-gc');
  network.join(a, b, 'Shop');
  network.join(b, c, 'Shop');
  answerAt(c, 'c', (n) => n === 1);
  c.observe({ Shop: { slow: { answer: true } } }, () => new Promise(() => {}));
  network.flush();
  const seen = [];
  for (const { runtime } of [a, b, c]) {
    runtime.listeners.add(
      ([type, message]) => type === 'message' && seen.push(new WeakRef(message.request)),
    );
  }
  for (const [key, n] of [
    ['add', 1],
    ['add', 2],
    ['slow', 3],
  ])
    a.request('Shop', key, n).catch(() => {});
  network.flush();
  assert.equal(network.timers.size, 2);
  while (network.timers.size) network.fireTimer();
  network.flush();
  await setImmediate();
  runInNewContext('gc')();
  assert.ok(seen.length >= 9);
  assert.deepEqual(
    seen.filter((request) => request.deref()),
    [],
  );
});
