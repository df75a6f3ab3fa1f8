import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { createNetwork } from '../support/network.js';

/** End 3 is behind two relays, so a request can reach it twice. */
const EDGES = [
  [0, 1],
  [0, 2],
  [1, 3],
  [2, 3],
];

const WEIGHTS = {
  ask: 5,
  deliver: 12,
  flush: 2,
  load: 3,
  leave: 2,
  abort: 1,
  expire: 1,
  toggle: 2,
  finish: 1,
};
const step = fc.tuple(
  fc.oneof(
    ...Object.entries(WEIGHTS).map(([name, weight]) => ({ weight, arbitrary: fc.constant(name) })),
  ),
  fc.nat(23),
);

async function play(steps, outcomes) {
  const network = createNetwork();
  const ends = [0, 1, 2, 3].map(network.addEnd);
  const sides = EDGES.flatMap(([from, to]) => {
    const [near, far] = network.addChannel();
    return [
      { open: () => ends[from].link(near, { send: ['Shop'], requests: ['Shop'] }) },
      { open: () => ends[to].link(far, { receive: ['Shop'], requests: ['Shop'] }) },
    ];
  });
  const asked = [];
  const observers = [];
  const unfinished = [];
  const finalStatuses = [];
  const pick = (list, choice) => list[choice % list.length];

  const actions = {
    ask(choice) {
      const entry = { runs: 0, controller: new AbortController() };
      const id = asked.push(entry) - 1;
      ends[choice % 4 ? 0 : 1].request('Shop', 'add', id, { signal: entry.controller.signal }).then(
        (reply) => (entry.outcome = reply === id ? 'answered' : 'wrong reply'),
        (error) => (entry.outcome = error.name === 'AbortError' ? 'aborted' : error.code),
      );
    },
    load(choice) {
      const kind = pick(['plain', 'slow', 'picky', 'plain', 'throwing'], choice);
      const answer = kind === 'picky' ? (id) => id % 2 === 0 : true;
      observers.push(
        pick(ends, choice).observe({ Shop: { add: { answer } } }, (_, source, { add: id }) => {
          asked[id].runs++;
          if (kind === 'throwing') throw new Error('No');
          return kind === 'slow' ? new Promise((done) => unfinished.push(() => done(id))) : id;
        }),
      );
    },
    toggle(choice) {
      const side = pick(sides, choice);
      side.unlink = side.unlink ? side.unlink() : side.open();
    },
    leave: (choice) => observers.splice(choice % observers.length, 1)[0]?.(),
    abort: (choice) => pick(asked, choice)?.controller.abort(),
    finish: () => unfinished.shift()?.(),
    expire: network.fireTimer,
    deliver: network.deliver,
    flush: network.flush,
  };

  for (const { runtime } of ends) {
    runtime.listeners.add(([type, request, status]) => {
      const isFinal = type === 'request' && status !== 'waiting' && status !== 'taken';
      if (isFinal && !request.via) finalStatuses.push(request.payload);
    });
  }
  for (const index of sides.keys()) actions.toggle(index);
  for (const [action, choice] of steps) {
    actions[action](choice);
    if (action === 'finish') await setImmediate();
  }
  network.flush();
  // With every link up and a taker at the furthest end, nothing is left to wait.
  for (const side of sides) side.unlink ??= side.open();
  actions.load(3);
  network.flush();
  for (const { runtime } of ends) {
    assert.deepEqual(
      [...runtime.requests].filter(({ via }) => !via),
      [],
    );
  }
  while (network.timers.size) network.fireTimer();
  network.flush();
  await setImmediate();

  for (const { runs, outcome, controller } of asked) {
    outcomes.add(outcome);
    assert.ok(runs <= 1, `It ran ${runs} times.`);
    if (outcome === 'unanswered') assert.equal(runs, 0);
    if (outcome === 'answered' || outcome === 'failed') assert.equal(runs, 1);
    assert.deepEqual(getEventListeners(controller.signal, 'abort'), []);
  }
  assert.deepEqual(
    finalStatuses.sort((a, b) => a - b),
    [...asked.keys()],
  );
  for (const { runtime } of ends) assert.equal(runtime.requests.size, 0);
  assert.deepEqual(network.errors, []);
}

test('in any order of events, a request runs at most once, settles once, and has not run if unanswered', async () => {
  const outcomes = new Set();
  const steps = fc.array(step, { maxLength: 120, size: 'max' });
  await fc.assert(
    fc.asyncProperty(steps, (list) => play(list, outcomes)),
    { seed: 12, numRuns: 150 },
  );
  assert.deepEqual(
    outcomes,
    new Set(['answered', 'aborted', 'unanswered', 'timeout', 'failed', 'disconnected']),
  );
});
