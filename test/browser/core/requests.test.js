import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { emit, exposeMethods, observe, publish, request, wire } from 'strux/core';
import { reset } from 'strux/testing';
import { runtime } from '../../../src/core/runtime.ts';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, nextTask, takeErrors, until } from '../support/page.js';

const ask = (payload, options) => request('Shop', 'add', payload, options);
const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It was answered.'),
    (error) => error,
  );

function answerWith(reply, answer = true) {
  return observe({ Shop: { add: { answer } } }, (_appState, _source, { add }) => reply(add));
}

describe('a request', () => {
  it('is heard by ordinary rules, and answered by the first answerer that passes', async () => {
    const log = [];
    answerWith(
      () => log.push('refuses'),
      (payload) => payload > 5,
    );
    answerWith((payload) => log.push('first') && Promise.resolve(payload * 2));
    answerWith(() => log.push('second'));
    observe({ Shop: { add: true } }, (_appState, _source, diff) => log.push(diff) && 'not used');
    const reply = ask(2);
    expect(log).to.eql([{ add: 2 }, 'first']);
    expect(await reply).to.equal(4);
  });

  it('has true for a payload that is left out', async () => {
    answerWith((payload) => payload);
    expect(await request('Shop', 'add')).to.equal(true);
  });

  it('is all that an answer rule hears', () => {
    const log = [];
    publish('Shop', { add: 0 });
    observe({ Shop: { add: { answer: true } } }, () => log.push('called'), { catchUp: true });
    emit('Shop', 'add', 1);
    publish('Shop', { add: 2 });
    expect(log).to.eql([]);
  });

  for (const late of ['observer', 'wiring']) {
    it(`waits for its ${late}, and is handed over once, in order, after catching up`, async () => {
      const log = [];
      observe({ Shop: { add: true } }, (_appState, _source, { add }) => log.push(`heard ${add}`));
      const parts = {
        observer: () =>
          observe({}, ({ Session }, _source, diff) => log.push({ ...diff, ...Session }), {
            name: 'Cart',
          }),
        wiring: () =>
          wire(
            { Cart: { Shop: { add: { answer: true } }, Session: { user: true } } },
            { catchUp: true },
          ),
      };
      parts[late === 'wiring' ? 'observer' : 'wiring']();
      const replies = [ask(1), ask(2)];
      publish('Session', { user: 'ada' });
      parts[late]();
      parts.wiring();
      expect(await Promise.all(replies)).to.eql([4, 5]);
      const user = 'ada';
      expect(log).to.eql(['heard 1', 'heard 2', { user }, { add: 1, user }, { add: 2, user }]);
    });
  }

  it('does not overtake waiting ones when its answerer joins right after it', () => {
    const log = [];
    void ask(1);
    observe({ Go: { now: true } }, () => {
      void ask(2);
      answerWith((payload) => log.push(payload));
      void ask(3);
    });
    emit('Go', 'now');
    expect(log).to.eql([1, 2, 3]);
  });

  it('goes on waiting if its answerer leaves after an earlier one', async () => {
    const replies = [ask(1), ask(2)];
    const leaver = new AbortController();
    const options = { signal: leaver.signal };
    observe({ Shop: { add: { answer: true } } }, () => (leaver.abort(), 'first'), options);
    answerWith(() => 'second');
    expect(await Promise.all(replies)).to.eql(['first', 'second']);
  });

  it('is offered once to each answerer that joins, which is no loop however many refuse', async () => {
    let replies;
    let refusals = 0;
    observe(
      { Go: { now: true } },
      () => void (replies = Array.from({ length: 500 }, (_, id) => ask(id))),
    );
    emit('Go', 'now');
    for (let id = 0; id < 500; id++)
      answerWith(
        () => id,
        (payload) => payload === id || !++refusals,
      );
    expect([await Promise.all(replies), refusals]).to.eql([[...replies.keys()], (500 * 499) / 2]);
  });

  it('goes to the next answerer if a validator throws', async () => {
    answerWith(
      () => 'first',
      () => JSON.parse('{'),
    );
    answerWith(() => 'second');
    expect([await ask(), takeErrors().length]).to.eql(['second', 1]);
  });
});

describe('a request rejects', () => {
  it("as 'unanswered' if nobody takes it in time, and then never runs", async () => {
    const error = await failureOf(ask(1, { timeout: 1 }));
    answerWith(() => expect.fail());
    expect(error).to.be.instanceOf(Error).and.to.include({ code: 'unanswered' });
    expect(error.message).to.match(/^\[strux\] The request Shop\.add was not taken within 1 ms/);
  });

  it("as 'unanswered' if its rule has call, and says that the method may have run", async () => {
    const added = [];
    wire({ Cart: { Shop: { add: { call: 'addLine' } } } });
    exposeMethods('Cart', { addLine: (line) => added.push(line) });
    const error = await failureOf(ask('fern', { timeout: 1 }));
    expect([error.code, added]).to.eql(['unanswered', ['fern']]);
    expect(error.message).to.match(/addLine, which may have run.* Change it to "answer"/);
  });

  it("as 'timeout' if it was taken, whatever becomes of its handler", async () => {
    let fail;
    answerWith(() => new Promise((_resolve, reject) => (fail = reject)));
    expect(await failureOf(ask(1, { timeout: 1 }))).to.include({ code: 'timeout' });
    fail(new Error('late'));
  });

  it("as 'failed' if its handler throws or rejects, which is not reported as well", async () => {
    const cause = new Error('sold out');
    answerWith((isAsync) => {
      if (isAsync) return Promise.reject(cause);
      throw cause;
    });
    for (const isAsync of [false, true]) {
      const error = await failureOf(ask(isAsync));
      expect(error).to.include({ code: 'failed', cause });
      expect(error.message).to.match(/Shop\.add failed.*sold out/);
    }
  });

  it("as 'too-many' if 1,000 are waiting, unless it is answered at once", async () => {
    const waiting = Array.from({ length: 1000 }, (_, index) => ask(index));
    expect(await failureOf(ask())).to.include({ code: 'too-many' });
    observe({ Shop: { pay: { answer: true } } }, () => 'paid');
    expect(await request('Shop', 'pay')).to.equal('paid');
    answerWith((payload) => payload);
    expect(await Promise.all(waiting)).to.eql([...waiting.keys()]);
  });

  it("with its signal's reason, before it is sent, while it is heard, waits or runs", async () => {
    const log = [];
    const controllers = Array.from({ length: 4 }, () => new AbortController());
    const send = (index) => failureOf(ask(index, { signal: controllers[index].signal }));
    observe({ Shop: { add: true } }, (_appState, _source, { add }) => {
      log.push(`heard ${add}`);
      if (add === 1) controllers[1].abort('hearing');
    });
    controllers[0].abort('before');
    const failures = [send(0), send(2)];
    controllers[2].abort('waiting');
    answerWith((index) => log.push(`ran ${index}`) && nextTask());
    failures.push(send(1), send(3));
    controllers[3].abort('running');
    expect(await Promise.all(failures)).to.eql(['before', 'waiting', 'hearing', 'running']);
    expect(log).to.eql(['heard 2', 'heard 1', 'heard 3', 'ran 3']);
  });

  it('when the loop guard stops it', async () => {
    let runs = 0;
    answerWith(() => ++runs < 1000 && ask());
    let error = await failureOf(ask());
    while (error.code === 'failed') error = error.cause;
    expect([runs, error.code]).to.eql([101, 'unanswered']);
    await expectOneLoop('Shop → Shop');
  });
});

/** Counts the timers and abort listeners that are set while it is watching. */
function watchResources(signal) {
  const timers = new Set();
  const { setTimeout, clearTimeout } = window;
  let listeners = 0;
  window.setTimeout = (run, delay) => {
    const timer = setTimeout(run, delay);
    if (delay === 30_000) timers.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => (timers.delete(timer), clearTimeout(timer));
  afterTest(() => Object.assign(window, { setTimeout, clearTimeout }));
  signal.addEventListener = () => listeners++;
  signal.removeEventListener = () => listeners--;
  return () => [timers.size, listeners, runtime.requests.size];
}

describe('what a request holds', () => {
  it('is a timer of 30 s and a listener, until it settles', async () => {
    const { signal } = new AbortController();
    const held = watchResources(signal);
    const replies = [ask(1, { signal }), ask(2, { timeout: Infinity })];
    expect(held()).to.eql([1, 1, 2]);
    answerWith(() => {});
    await Promise.all(replies);
    expect(held()).to.eql([0, 0, 0]);
  });

  it('is let go by reset, after which it neither runs nor settles', async () => {
    const { signal } = new AbortController();
    const held = watchResources(signal);
    const reply = ask(1, { signal });
    reset();
    answerWith(() => expect.fail());
    expect([held(), await Promise.race([reply, nextTask().then(() => 'pending')])]).to.eql([
      [0, 0, 0],
      'pending',
    ]);
  });

  (window.gc ? it : it.skip)('does not include its payload once it has settled', async () => {
    const { signal } = new AbortController();
    const payload = new WeakRef({});
    void ask(payload.deref(), { signal });
    answerWith(() => {});
    await until(() => (window.gc(), !payload.deref()));
    expect(signal.aborted).to.equal(false);
  });
});

it("runs a request at most once, settles it once, and has not run one that is 'unanswered'", async () => {
  const step = fc.record({
    kind: fc.constantFrom(
      'ask',
      'ask',
      'hurry',
      'join',
      'leave',
      'wire',
      'unwire',
      'abort',
      'pause',
    ),
    pick: fc.nat(5),
    isInHandler: fc.boolean(),
  });
  const seen = new Set();

  async function play(steps) {
    reset({ rules: true });
    const [asked, observers, wirings, order] = [[], [], [], []];
    const handler =
      (pick) =>
      (_appState, _source, { add }) => {
        add.runs++;
        order.push(add);
        if (pick === 0) throw new Error('boom');
        return pick === 1 ? new Promise((resolve) => setTimeout(resolve, 2)) : undefined;
      };
    function send(timeout) {
      const entry = { runs: 0, outcomes: [], controller: new AbortController() };
      void ask(entry, { timeout, signal: entry.controller.signal }).then(
        () => entry.outcomes.push('answered'),
        (error) => entry.outcomes.push(error.code === 20 ? 'aborted' : error.code),
      );
      asked.push(entry);
    }
    const actions = {
      ask: () => send(Infinity),
      hurry: () => send(0),
      join: (pick) => observers.push(observe({}, handler(pick), { name: 'Cart' })),
      leave: (pick) => observers[pick % observers.length]?.(),
      wire: () => wirings.push(wire({ Cart: { Shop: { add: { answer: true } } } })),
      unwire: () => wirings.pop()?.(),
      abort: (pick) => asked[pick % asked.length]?.controller.abort(),
    };
    observe({ Go: { run: true } }, (_appState, _source, { run }) => run());
    for (const { kind, pick, isInHandler } of steps) {
      if (kind === 'pause') await new Promise((resolve) => setTimeout(resolve));
      else if (isInHandler) emit('Go', 'run', () => void actions[kind](pick));
      else actions[kind](pick);
    }
    actions.wire();
    actions.join(2);
    await until(() => asked.every(({ outcomes }) => outcomes.length));

    const RUNS = { answered: [1], failed: [1], timeout: [1], unanswered: [0], aborted: [0, 1] };
    for (const { runs, outcomes } of asked) {
      expect(outcomes).to.have.length(1);
      expect(RUNS[outcomes[0]]).to.include(runs);
      seen.add(outcomes[0]);
    }
    expect(order).to.have.ordered.members(asked.filter(({ runs }) => runs));
    expect(runtime.requests.size).to.equal(0);
  }

  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), play), {
    seed: 12,
    numRuns: 150,
  });
  expect([...seen]).to.include.members(['answered', 'failed', 'unanswered', 'aborted']);
});
