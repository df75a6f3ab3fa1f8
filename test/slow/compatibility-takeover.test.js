/** A second copy arrives on a page that is at work. Whichever engine then runs, nobody can tell. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  arrivalsOf,
  describeInBrowser,
  forEachArrival,
  VERSIONS,
} from '../support/compatibility/suite.js';

const COPIES = [...VERSIONS, 'build', 'next', 'nextProtocol'];

const ARRIVALS = [
  ...arrivalsOf(VERSIONS),
  { present: VERSIONS, arriving: ['build'] },
  { present: ['build'], arriving: ['next'] },
  { present: ['build'], arriving: ['nextProtocol'] },
  { present: ['2.0.0', 'build'], arriving: ['next'] },
  { present: ['2.0.0'], arriving: ['build', 'next'] },
];

const KINDS = ['element', 'class', 'hook'];

function assertOneLoop(reported) {
  assert.equal(reported.length, 1);
  assert.match(reported[0], /^\[strux\] .*Ping → Pong → Ping/);
}

function betweenChanges(run) {
  it('keeps the runtime, the store, its state, and functions taken from it', async () => {
    const { same, log } = await run(() => {
      const runtime = document[Symbol.for('strux')];
      const { getState, subscribe } = first.store;
      first.publish('Cart', { count: 1 });
      const { Cart } = getState();
      loadSecond();
      const same = {
        runtime: document[Symbol.for('strux')] === runtime,
        store: second.store === first.store,
        slice: second.store.getState().Cart === Cart,
      };
      second.publish('Cart', { count: 2 });
      log.push(`getState gives ${getState().Cart.count}`);
      const unsubscribe = subscribe(() => log.push(`subscriber sees ${getState().Cart.count}`));
      second.publish('Cart', { count: 3 });
      first.publish('Cart', { count: 4 });
      unsubscribe();
      second.publish('Cart', { count: 5 });
      return { same, log };
    });
    assert.deepEqual(same, { runtime: true, store: true, slice: true });
    assert.deepEqual(log, [
      'second loads',
      'getState gives 2',
      'subscriber sees 3',
      'subscriber sees 4',
    ]);
  });

  it('keeps a getState that was taken earlier up to date while nobody subscribes', async () => {
    const { states, log } = await run(() => {
      const { getState, subscribe } = first.store;
      loadSecond();
      const states = [];
      for (const count of [1, 2]) second.publish('Cart', { count });
      states.push(getState());
      second.publish('Cart', { count: 3 });
      second.publish('Row', { label: 'a' });
      second.forget('Cart');
      states.push(getState());
      second.publish('Row', { label: 'b' });
      subscribe(() => log.push(`subscriber sees ${Object.keys(getState()).length} names`));
      second.forget('Row');
      return { states, log };
    });
    assert.deepEqual(states, [{ Cart: { count: 2 } }, { Row: { label: 'a' } }]);
    assert.deepEqual(log, ['second loads', 'subscriber sees 0 names']);
  });

  it('loses no change that nobody had watched or read', async () => {
    const { log, state } = await run(async () => {
      const cart = await first.mount.element({ name: 'Cart' });
      await cart.setState({ count: 1 });
      first.publish('Session', { user: 'ada' });
      await cart.setState({ count: 2 });
      loadSecond();
      second.publish('Session', { theme: 'dark' });
      second.observe({ Cart: { count: true } }, hear('Badge'), { catchUp: true });
      return { log, state: first.store.getState() };
    });
    assert.deepEqual(state, { Cart: { count: 2 }, Session: { user: 'ada', theme: 'dark' } });
    assert.deepEqual(log, ['second loads', 'Badge hears Cart count=2']);
  });

  it('keeps the order of observers and of rules, and the ways to end them', async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      first.observe({}, hear('Badge'), { name: 'Badge' });
      const stop = first.observe(rules, hear('Title'));
      first.wire({ Badge: rules, Late: rules });
      const takeBack = first.wire({ Badge: { Cart: { count: () => false } } });
      loadSecond();
      second.observe({}, hear('Late'), { name: 'Late' });
      second.publish('Cart', { count: 1 });
      takeBack();
      first.publish('Cart', { count: 2 });
      stop();
      second.publish('Cart', { count: 3 });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      'Title hears Cart count=1',
      'Late hears Cart count=1',
      'Badge hears Cart count=2',
      'Title hears Cart count=2',
      'Late hears Cart count=2',
      'Badge hears Cart count=3',
      'Late hears Cart count=3',
    ]);
  });

  it('keeps mounted components publishing and observing, with nothing twice', async () => {
    const { log, shown } = await run(async (kinds) => {
      const rules = { Cart: { count: (now, before = 0) => now === before + 1 } };
      const cart = await first.mount.hook({ name: 'Cart', state: { count: 0 } });
      await cart.setState({ count: 1 });
      const badges = [];
      for (const kind of kinds)
        badges.push(
          await first.mount[kind]({ name: 'Badge', rules, catchUp: true, handler: hear(kind) }),
        );
      const read = first.showValue('Cart', 'count');
      loadSecond();
      second.wire({ Badge: rules }, { catchUp: true });
      const shown = [read()];
      await cart.setState({ count: 2 });
      shown.push(read());
      for (const badge of badges) badge.remove();
      await cart.setState({ count: 3 });
      second.forget('Cart');
      return { log, shown: [...shown, read()] };
    }, KINDS);
    assert.deepEqual(log, [
      ...KINDS.map((kind) => `${kind} hears Cart count=1`),
      'second loads',
      ...KINDS.map((kind) => `${kind} hears Cart count=2`),
    ]);
    assert.deepEqual(shown, ['1', '2', 'blank']);
  });

  it('keeps what a detached element has caught up on', async () => {
    const log = await run(async () => {
      const rules = { Cart: { count: (now, before = 0) => now === before + 1, total: true } };
      first.publish('Cart', { count: 1, total: 5 });
      const { element } = await first.mount.element({
        name: 'Badge',
        rules,
        catchUp: true,
        handler: hear('Badge'),
      });
      element.remove();
      loadSecond();
      second.publish('Cart', { count: 2 });
      log.push('Badge returns');
      document.body.append(element);
      return log;
    });
    assert.deepEqual(log, [
      'Badge hears Cart count=1 total=5',
      'second loads',
      'Badge returns',
      'Badge hears Cart count=2',
    ]);
  });

  it('keeps subscribers of the store and of its observable, until they end', async () => {
    const log = await run(() => {
      const note = (who, state) => log.push(`${who} sees ${state.Cart?.count}`);
      first.publish('Cart', { count: 1 });
      const unsubscribe = first.store.subscribe(() => note('subscriber', first.store.getState()));
      const observable = first.store[Symbol.observable ?? '@@observable']();
      const subscription = observable.subscribe({ next: (state) => note('observable', state) });
      loadSecond();
      second.publish('Cart', { count: 2 });
      second.forget('Cart');
      unsubscribe();
      first.publish('Cart', { count: 3 });
      subscription.unsubscribe();
      second.publish('Cart', { count: 4 });
      return log;
    });
    assert.deepEqual(log, [
      'observable sees 1',
      'second loads',
      'subscriber sees 2',
      'observable sees 2',
      'subscriber sees undefined',
      'observable sees undefined',
      'observable sees 3',
    ]);
  });

  it('stops a loop that an earlier store subscriber keeps going', async () => {
    const { count, reported } = await run(() => {
      const read = () => first.store.getState().Ping.count;
      // The bound keeps a broken guard from freezing the page.
      first.store.subscribe(() => read() < 500 && first.publish('Ping', { count: read() + 1 }));
      loadSecond();
      second.publish('Ping', { count: 0 });
      return { count: read(), reported: errors.splice(0) };
    });
    assert.equal(count, 101);
    assert.equal(reported.length, 1);
    assert.match(reported[0], /^\[strux\] .*Ping → Ping/);
  });

  it('keeps a trace, a recording and Redux DevTools going, until they stop', async () => {
    const { log, recorded } = await run(() => {
      first.observe({ Cart: { count: true } }, () => {}, { name: 'Badge' });
      const { deliveries, stop } = first.record();
      const stopTrace = first.trace(({ state, outcomes }) => {
        log.push(`trace has ${state.count} ${outcomes.map(({ outcome }) => outcome)}`);
      });
      const disconnect = first.connectReduxDevTools();
      first.publish('Cart', { count: 1 });
      loadSecond();
      second.publish('Cart', { count: 2 });
      for (const end of [stop, stopTrace, disconnect]) end();
      second.publish('Cart', { count: 3 });
      return { log, recorded: deliveries.map(({ diff }) => diff.count) };
    });
    assert.deepEqual(recorded, [1, 2]);
    assert.deepEqual(log, [
      'DevTools gets Cart {"Cart":{"count":1}}',
      'trace has 1 delivered',
      'second loads',
      'DevTools gets Cart {"Cart":{"count":2}}',
      'trace has 2 delivered',
    ]);
  });

  it('keeps an open link going, with the changes that were on their way', async () => {
    const { log, state } = await run(async () => {
      addFrame('2.0.0');
      first.observe({ Payment: { step: ['always', true] } }, hear('page'));
      far.observe({ Cart: { count: ['always', true] } }, hear('frame'));
      const unlink = first.link(frame, { origin, send: ['Cart'], receive: ['Payment'] });
      far.link(self, { origin, send: ['Payment'], receive: ['Cart'] });
      await settle();
      far.publish('Payment', { step: 1 });
      loadSecond();
      await settle();
      second.publish('Cart', { count: 1 });
      first.publish('Cart', { count: 2 });
      second.forget('Cart');
      await settle();
      unlink();
      second.publish('Cart', { count: 3 });
      await settle();
      return { log, state: far.store.getState() };
    });
    assert.deepEqual(log, [
      'second loads',
      'page hears Payment step=1',
      'frame hears Cart count=1',
      'frame hears Cart count=2',
    ]);
    assert.deepEqual(state, { Payment: { step: 1 } });
  });
}

function insideHandler(run) {
  it('finishes the change, then the queued changes, forget and catching up, in order', async () => {
    const { log, shown } = await run(() => {
      first.publish('Session', { user: 'ada' });
      first.publish('Theme', { dark: 1 });
      const read = first.showValue('Session', 'user');
      first.observe({ Go: { now: true } }, () => {
        first.publish('Cart', { count: 1 });
        first.forget('Session');
        first.observe({ Theme: { dark: true } }, hear('Early'), { catchUp: true });
        loadSecond();
        second.publish('Cart', { count: 2 });
        second.observe({ Theme: { dark: true } }, hear('Late'), { catchUp: true });
        first.publish('Cart', { count: 3 });
        log.push('handler returns');
      });
      first.observe({ Go: { now: true }, Cart: { count: true } }, hear('Badge'));
      first.connectReduxDevTools();
      first.publish('Go', { now: 1 });
      log.push('publish returns');
      second.publish('Cart', { count: 4 });
      return { log, shown: read() };
    });
    const session = { Session: { user: 'ada' } };
    const rest = { Theme: { dark: 1 }, Go: { now: 1 } };
    const sent = (type, state) => `DevTools gets ${type} ${JSON.stringify(state)}`;
    const change = (count, more) => [
      sent('Cart', { ...more, ...rest, Cart: { count } }),
      `Badge hears Cart count=${count}`,
    ];
    assert.deepEqual(log, [
      sent('Go', { ...session, ...rest }),
      'second loads',
      'handler returns',
      'Badge hears Go now=1',
      ...change(1, session),
      sent('forget(Session)', { ...rest, Cart: { count: 1 } }),
      'Early hears Theme dark=1',
      ...change(2),
      'Late hears Theme dark=1',
      ...change(3),
      'publish returns',
      ...change(4),
    ]);
    assert.equal(shown, 'blank');
  });

  it('skips observers that leave right after, and reads changed rules at their turn', async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      first.observe(rules, (appState, source, { count }) => {
        if (count !== 1) return;
        first.publish('Cart', { count: 2, total: 20 });
        const stopCatchingUp = first.observe(rules, hear('Brief'), { catchUp: true });
        loadSecond();
        stopCatchingUp();
        stopLeaver();
        unwire();
        second.wire({ Rewired: { Cart: { count: (now) => now > 1, total: true } } });
        second.observe(rules, hear('Joiner'));
      });
      const stopLeaver = first.observe(rules, hear('Leaver'));
      const unwire = first.wire({ Unwired: rules });
      first.observe({}, hear('Unwired'), { name: 'Unwired' });
      first.observe(rules, hear('Rewired'), { name: 'Rewired' });
      first.publish('Cart', { count: 1, total: 10 });
      second.publish('Cart', { count: 3 });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      'Rewired hears Cart total=10',
      'Rewired hears Cart count=2 total=20',
      'Rewired hears Cart count=3',
      'Joiner hears Cart count=3',
    ]);
  });

  it('remembers what was delivered around the load, so that nobody catches up on it', async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      first.observe(rules, () => {
        if (second) return;
        first.publish('Cart', { count: 2 });
        loadSecond();
        second.observe(rules, hear('Late'), { name: 'Badge', catchUp: true });
      });
      first.observe(rules, hear('Early'), { name: 'Badge', catchUp: true });
      first.publish('Cart', { count: 1 });
      second.wire({ Badge: rules }, { catchUp: true });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      'Early hears Cart count=1',
      'Early hears Cart count=2',
      'Late hears Cart count=2',
    ]);
  });

  it('traces the change once, as the cause of what the second copy publishes', async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      const handler = () => {
        loadSecond();
        second.publish('Total', { sum: 5 });
      };
      first.observe(rules, handler, { name: 'Loader' });
      first.observe(rules, () => {}, { name: 'Badge' });
      first.trace(({ source, cause, outcomes }) => {
        const fates = outcomes.map(({ observer, outcome }) => `${observer} ${outcome}`).sort();
        log.push({ source, cause: cause?.source ?? null, fates });
      });
      first.publish('Cart', { count: 1 });
      second.publish('Session', { user: 'ada' });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      { source: 'Cart', cause: null, fates: ['Badge delivered', 'Loader delivered'] },
      { source: 'Total', cause: 'Cart', fates: [] },
      { source: 'Session', cause: null, fates: [] },
    ]);
  });

  it('stops the loop that the handler is part of at the same count, once', async () => {
    const { state, reported } = await run(() => {
      // The bound keeps a broken guard from freezing the page.
      const count = (now) => now < 1000;
      first.observe({ Ping: { count }, Pong: { count } }, (appState, source, diff) => {
        if (diff.count === 50) loadSecond();
        (second ?? first).publish(source === 'Ping' ? 'Pong' : 'Ping', { count: diff.count + 1 });
      });
      first.publish('Ping', { count: 0 });
      return { state: second.store.getState(), reported: errors.splice(0) };
    });
    assert.deepEqual(state, { Ping: { count: 100 }, Pong: { count: 101 } });
    assertOneLoop(reported);
  });
}

function insideSubscriber(run) {
  it('delivers the change once, ahead of what the subscriber then publishes', async () => {
    const { log, seen } = await run(() => {
      const seen = [];
      first.observe({ Cart: { count: true }, Total: { sum: true } }, hear('Badge'));
      first.store.subscribe(() => {
        if (second) return;
        loadSecond();
        second.publish('Total', { sum: 5 });
        log.push('subscriber returns');
      });
      first.store.subscribe(() => seen.push(first.store.getState()));
      first.publish('Cart', { count: 1 });
      log.push('publish returns');
      second.publish('Cart', { count: 2 });
      return { log, seen };
    });
    assert.deepEqual(log, [
      'second loads',
      'subscriber returns',
      'Badge hears Cart count=1',
      'Badge hears Total sum=5',
      'publish returns',
      'Badge hears Cart count=2',
    ]);
    assert.equal(seen.length, 3);
    assert.deepEqual(seen.at(-1), { Cart: { count: 2 }, Total: { sum: 5 } });
  });

  it('finishes the forget that the subscriber was told of', async () => {
    const { log, shown } = await run(() => {
      first.publish('Cart', { count: 1 });
      const read = first.showValue('Cart', 'count');
      first.connectReduxDevTools();
      first.store.subscribe(() => second ?? loadSecond());
      first.forget('Cart');
      second.publish('Total', { sum: 0 });
      return { log, shown: read() };
    });
    assert.deepEqual(log, [
      'second loads',
      'DevTools gets forget(Cart) {}',
      'DevTools gets Total {"Total":{"sum":0}}',
    ]);
    assert.equal(shown, 'blank');
  });

  it('finishes the reset that the subscriber was told of', async () => {
    const state = await run(() => {
      first.publish('Cart', { count: 1 });
      first.publish('Session', { user: 'ada' });
      first.store.subscribe(() => second ?? loadSecond());
      first.reset();
      return second.store.getState();
    });
    assert.deepEqual(state, {});
  });
}

function insideEffect(run) {
  it('stops the loop that the effect is part of at the same count, once', async () => {
    const { state, reported } = await run(async () => {
      const answerAs = (name) => (count) => {
        if (count === 50) loadSecond();
        // The bound keeps a broken guard from freezing the page.
        if (count < 1000) first.publish(name, { count: count + 1 });
      };
      first.mountEffect('Ping', 'count', answerAs('Pong'));
      first.mountEffect('Pong', 'count', answerAs('Ping'));
      first.publish('Ping', { count: 0 });
      await until(() => errors.length || first.store.getState().Ping.count === 1000);
      return { state: second.store.getState(), reported: errors.splice(0) };
    });
    assert.deepEqual(state, { Ping: { count: 100 }, Pong: { count: 101 } });
    assertOneLoop(reported);
  });
}

/**
 * Runs an endless loop between two elements, and loads the second copy at its first pause: when
 * the store has a count that nobody has heard. On hearing that count, a handler publishes an echo.
 */
async function loadWhilePaused({ inMicrotask, publishes }) {
  let heard = -1;
  let pausedAt;

  function loadIfPaused({ count }) {
    if (second || count === undefined || count <= heard) return;
    pausedAt = count;
    loadSecond();
    if (publishes) second.publish('Note', { text: 'hello' });
  }

  const player = (name) =>
    class extends first.StruxElement {
      static struxName = name;
      componentTakesState(appState, source, { count }) {
        this.setState({ count: count + 1 });
      }
      willUpdate() {
        // Queued ahead of the publish, and so ahead of the microtask that ends its pause.
        if (inMicrotask) queueMicrotask(loadIfPaused.bind(null, this.state));
      }
      updated() {
        if (!inMicrotask) loadIfPaused(this.state);
      }
    };

  // The bound keeps a broken guard from freezing the page.
  const count = (now) => now < 1000;
  first.wire({ Ping: { Pong: { count } }, Pong: { Ping: { count } } });
  first.observe({ Ping: { count }, Pong: { count } }, (appState, source, diff) => {
    heard = diff.count;
    if (heard === pausedAt) second.publish('Echo', { text: 'hello' });
    log.push(heard);
  });
  first.observe({ Note: { text: true }, Echo: { text: true } }, (appState, source) =>
    log.push(source),
  );
  const ping = await first.attach(player('Ping'));
  await first.attach(player('Pong'));
  ping.setState({ count: 0 });
  await until(() => errors.length || heard === 999);
  const { Ping, Pong } = first.store.getState();
  return { log, pausedAt, counts: [Ping.count, Pong.count], reported: errors.splice(0) };
}

function whilePaused(run) {
  for (const inMicrotask of [false, true]) {
    for (const publishes of [false, true]) {
      const when = inMicrotask ? 'in a microtask' : 'in the update';
      it(`keeps the order and the loop's count, loaded ${when}${publishes ? ' to publish' : ''}`, async () => {
        const { log, pausedAt, counts, reported } = await run(loadWhilePaused, {
          inMicrotask,
          publishes,
        });
        const heard = Array.from({ length: 101 }, (_, count) => count);
        assert.deepEqual(log, [
          ...heard.slice(0, pausedAt),
          'second loads',
          pausedAt,
          ...(publishes ? ['Note'] : []),
          'Echo',
          ...heard.slice(pausedAt + 1),
        ]);
        assert.deepEqual(counts, [100, 101]);
        assertOneLoop(reported);
      });
    }
  }
}

describeInBrowser('a page at work', { entry: 'components', copies: COPIES }, (run) => {
  forEachArrival(run, ARRIVALS, () => {
    describe('between changes', () => betweenChanges(run));
    describe('inside a handler', () => insideHandler(run));
    describe('inside a store subscriber', () => insideSubscriber(run));
    describe("inside a React component's effect", () => insideEffect(run));
    describe('while a chain is paused', () => whilePaused(run));
  });
});
