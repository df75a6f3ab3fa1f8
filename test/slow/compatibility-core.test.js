/** The core, the testing helpers and the devtools of each release, beside the working tree's. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { describeInBrowser, forEachCast, VERSIONS } from '../support/compatibility/suite.js';

describeInBrowser('the core of a release and of the build', { entry: 'core' }, (run) => {
  forEachCast(run, VERSIONS, () => {
    it("applies each form of rule that one wires to the other's observer", async () => {
      const log = await run(() => {
        other.observe({}, hear('Badge'), { name: 'Badge' });
        const total = (now, before) => now > 100 && before <= 100;
        one.wire({ Badge: { Cart: { count: true, total, currency: ['always', true] } } });
        one.publish('Cart', { count: 1, total: 50, currency: 'EUR' });
        other.publish('Cart', { total: 150 });
        one.publish('Cart', { total: 200 });
        return log;
      });
      assert.deepEqual(log, [
        'Badge hears Cart count=1 currency=EUR',
        'Badge hears Cart total=150 currency=EUR',
        'Badge hears Cart currency=EUR',
      ]);
    });

    it("overrides one's rule with the other's, until that is taken back", async () => {
      const log = await run(() => {
        one.observe({}, hear('Badge'), { name: 'Badge' });
        const takeBackOlder = one.wire({ Badge: { Cart: { count: true } } });
        const takeBackNewer = other.wire({ Badge: { Cart: { count: (now) => now > 1 } } });
        for (const count of [1, 2]) one.publish('Cart', { count });
        takeBackNewer();
        other.publish('Cart', { count: 0 });
        takeBackOlder();
        other.publish('Cart', { count: 3 });
        return log;
      });
      assert.deepEqual(log, ['Badge hears Cart count=2', 'Badge hears Cart count=0']);
    });

    it('catches an observer up once, whichever copy declares its rule again', async () => {
      const log = await run(() => {
        const wireBadge = (copy) =>
          copy.wire({ Badge: { Cart: { count: true } } }, { catchUp: true });
        other.publish('Cart', { count: 1 });
        one.observe({}, hear('Badge'), { name: 'Badge' });
        const takeBacks = [wireBadge(other), wireBadge(one)];
        other.publish('Cart', { count: 2 });
        for (const takeBack of takeBacks) takeBack();
        wireBadge(other)();
        one.publish('Cart', { count: 3 });
        log.push('wired again');
        wireBadge(other);
        return log;
      });
      assert.deepEqual(log, [
        'Badge hears Cart count=1',
        'Badge hears Cart count=2',
        'wired again',
        'Badge hears Cart count=3',
      ]);
    });

    it("stores a handler's change at once, and delivers it after the current one", async () => {
      const { log, appStates } = await run(() => {
        const appStates = [];
        one.observe({ Cart: { count: true } }, () => {
          other.publish('Total', { sum: 5 });
          log.push(`the store has sum=${one.store.getState().Total.sum}`);
        });
        other.observe({ Cart: { count: true }, Total: { sum: true } }, (...delivery) => {
          appStates.push(delivery[0]);
          hear('Badge')(...delivery);
        });
        one.publish('Cart', { count: 1 });
        return { log, appStates };
      });
      assert.deepEqual(log, [
        'the store has sum=5',
        'Badge hears Cart count=1',
        'Badge hears Total sum=5',
      ]);
      assert.deepEqual(appStates, [
        { Cart: { count: 1 } },
        { Cart: { count: 1 }, Total: { sum: 5 } },
      ]);
    });

    it("reports one's handler that throws, and goes on to the other's", async () => {
      const { log, reported } = await run(() => {
        const fail = () => {
          throw new Error('Out of order');
        };
        one.observe({ Cart: { count: true } }, fail, { name: 'Broken' });
        other.observe({ Cart: { count: true } }, hear('Badge'));
        other.publish('Cart', { count: 1 });
        return { log, reported: errors.splice(0) };
      });
      assert.deepEqual(log, ['Badge hears Cart count=1']);
      assert.equal(reported.length, 1);
      assert.match(reported[0], /^\[strux\] .*Broken.*Cart/);
    });

    it('stops a loop between their handlers once, and delivers the next fresh change', async () => {
      const { state, log, reported } = await run(() => {
        // The bound keeps a broken guard from freezing the page.
        const count = (now) => now < 1000;
        const answer = (copy, name) => (appState, source, diff) =>
          copy.publish(name, { count: diff.count + 1 });
        one.observe({ Pong: { count } }, answer(one, 'Ping'));
        other.observe({ Ping: { count } }, answer(other, 'Pong'));
        other.observe({ Cart: { count } }, hear('Badge'));
        one.publish('Ping', { count: 0 });
        const state = one.store.getState();
        one.publish('Cart', { count: 1 });
        return { state, log, reported: errors.splice(0) };
      });
      assert.deepEqual(state, { Ping: { count: 100 }, Pong: { count: 101 } });
      assert.deepEqual(log, ['Badge hears Cart count=1']);
      assert.equal(reported.length, 1);
      assert.match(reported[0], /^\[strux\] .*Ping → Pong → Ping/);
    });

    it("tells one's subscriber and observable of the other's publish and forget", async () => {
      const log = await run(() => {
        const note = (who, state) => log.push(`${who} sees ${JSON.stringify(state)}`);
        const unsubscribe = one.store.subscribe(() => note('subscriber', one.store.getState()));
        const observable = one.store[Symbol.observable ?? '@@observable']();
        const subscription = observable.subscribe({ next: (state) => note('observable', state) });
        other.publish('Cart', { count: 1 });
        other.forget('Cart');
        unsubscribe();
        subscription.unsubscribe();
        other.publish('Cart', { count: 2 });
        return log;
      });
      assert.deepEqual(log, [
        'observable sees {}',
        'subscriber sees {"Cart":{"count":1}}',
        'observable sees {"Cart":{"count":1}}',
        'subscriber sees {}',
        'observable sees {}',
      ]);
    });

    it("forgets with one, which runs no rule and lets the other's observer start over", async () => {
      const { log, state } = await run(() => {
        const wireBadge = () => other.wire({ Badge: { Cart: { count: true } } }, { catchUp: true });
        const takeBack = wireBadge();
        other.observe({}, hear('Badge'), { name: 'Badge' });
        other.publish('Cart', { count: 1 });
        other.publish('Session', { user: 'ada' });
        one.forget('Cart');
        const state = other.store.getState();
        takeBack();
        other.publish('Cart', { count: 1 });
        log.push('wired again');
        wireBadge();
        return { log, state };
      });
      assert.deepEqual(state, { Session: { user: 'ada' } });
      assert.deepEqual(log, [
        'Badge hears Cart count=1',
        'wired again',
        'Badge hears Cart count=1',
      ]);
    });

    it("keeps one's forget in order with the other's changes inside a handler", async () => {
      const log = await run(() => {
        other.connectReduxDevTools();
        other.observe({ Cart: { count: true } }, hear('Badge'));
        other.observe({ Go: { now: true } }, () => {
          other.publish('Cart', { count: 1, note: 'gift' });
          one.forget('Cart');
          other.publish('Cart', { count: 1 });
        });
        one.publish('Go', { now: 1 });
        return log;
      });
      assert.deepEqual(log, [
        'DevTools gets Go {"Go":{"now":1}}',
        'DevTools gets Cart {"Go":{"now":1},"Cart":{"count":1,"note":"gift"}}',
        'Badge hears Cart count=1',
        'DevTools gets forget(Cart) {"Go":{"now":1}}',
        'DevTools gets Cart {"Go":{"now":1},"Cart":{"count":1}}',
        'Badge hears Cart count=1',
      ]);
    });

    it("resets the store and the memories with one, and keeps the other's rules", async () => {
      const { log, state } = await run(() => {
        const wireLate = () => other.wire({ Late: { Cart: { count: true } } }, { catchUp: true });
        other.observe({ Cart: { count: true } }, hear('Badge'));
        other.observe({}, hear('Late'), { name: 'Late' });
        other.publish('Cart', { count: 1 });
        wireLate()();
        one.reset();
        log.push('reset');
        const state = other.store.getState();
        other.publish('Cart', { count: 1 });
        wireLate();
        return { log, state };
      });
      const round = ['Badge hears Cart count=1', 'Late hears Cart count=1'];
      assert.deepEqual(state, {});
      assert.deepEqual(log, [...round, 'reset', ...round]);
    });

    it("drops the other's rules and observers when one resets the rules too", async () => {
      const { log, wiring } = await run(() => {
        const takeBack = other.wire({ Badge: { Cart: { count: true } } });
        const stop = other.observe({ Cart: { total: true } }, hear('Old'), { name: 'Badge' });
        one.reset({ rules: true });
        const wiring = other.describeWiring();
        other.observe({}, hear('New'), { name: 'Badge' });
        other.publish('Cart', { count: 1, total: 1 });
        other.wire({ Badge: { Cart: { count: true } } });
        other.publish('Cart', { count: 2, total: 2 });
        takeBack();
        stop();
        one.publish('Cart', { count: 3 });
        return { log, wiring };
      });
      assert.deepEqual(wiring.rules, []);
      assert.deepEqual(wiring.observers, []);
      assert.deepEqual(log, ['New hears Cart count=2', 'New hears Cart count=3']);
    });

    it("records the other's changes and deliveries with one, until it stops", async () => {
      const { changes, deliveries } = await run(() => {
        const { changes, deliveries, stop } = one.record();
        other.publish('Cart', { count: 1 });
        other.observe({ Cart: { count: true } }, () => {}, { name: 'Badge', catchUp: true });
        other.publish('Cart', { count: 2 });
        stop();
        other.publish('Cart', { count: 3 });
        return { changes, deliveries };
      });
      assert.deepEqual(changes, [
        { source: 'Cart', state: { count: 1 }, previous: {} },
        { source: 'Cart', state: { count: 2 }, previous: { count: 1 } },
      ]);
      assert.deepEqual(deliveries, [
        { observer: 'Badge', source: 'Cart', diff: { count: 1 } },
        { observer: 'Badge', source: 'Cart', diff: { count: 2 } },
      ]);
    });

    it("traces the outcomes and causes of the other's changes with one", async () => {
      const { traced, reported } = await run(() => {
        const traced = [];
        const observe = (name, keys, handler) => other.observe({ Cart: keys }, handler, { name });
        observe('Adder', { count: true }, () => other.publish('Total', { sum: 5 }));
        observe('Broken', { count: true }, () => JSON.parse('{'));
        observe('Idle', { note: true }, () => {});
        observe('Picky', { count: () => false }, () => {});
        other.wire({ Absent: { Cart: { count: true } } });
        one.trace(({ id, source, state, cause, catchUp, outcomes }) => {
          const fates = outcomes.map(({ observer, outcome }) => `${observer} ${outcome}`);
          traced.push({ id, source, state, cause, catchUp, outcomes: fates.sort() });
        });
        other.publish('Cart', { count: 1 });
        other.observe({ Total: { sum: true } }, () => {}, { name: 'Late', catchUp: true });
        return { traced, reported: errors.splice(0) };
      });
      const cart = { id: traced[0].id, source: 'Cart' };
      const total = { source: 'Total', state: { sum: 5 } };
      assert.deepEqual(traced, [
        {
          ...cart,
          state: { count: 1 },
          cause: null,
          catchUp: false,
          outcomes: [
            'Absent no-observer',
            'Adder delivered',
            'Broken threw',
            'Idle unchanged',
            'Picky refused',
          ],
        },
        { ...total, id: traced[1].id, cause: cart, catchUp: false, outcomes: [] },
        { ...total, id: traced[2].id, cause: null, catchUp: true, outcomes: ['Late delivered'] },
      ]);
      assert.equal(reported.length, 1);
    });

    it("describes and diagnoses the other's wiring with one", async () => {
      const { wiring, problems } = await run(() => {
        other.publish('Cart', { count: 1 });
        other.observe({ Cart: { cuont: true } }, () => {}, { name: 'Badge' });
        other.wire({ Badge: { Cart: { count: ['always', () => true] } } }, { catchUp: true });
        other.wire({ Bagde: { Cart: { count: true } } });
        return { wiring: one.describeWiring(), problems: one.diagnose() };
      });
      assert.deepEqual(wiring.sources, [{ name: 'Cart', keys: ['count'], seen: true, link: null }]);
      assert.deepEqual(wiring.observers, [
        { name: 'Badge', instances: 1 },
        { name: 'Bagde', instances: 0 },
      ]);
      assert.deepEqual(
        wiring.rules.map((rule) => [
          rule.observer,
          rule.key,
          rule.mode,
          rule.hasValidator,
          rule.catchUp,
        ]),
        [
          ['Badge', 'count', 'always', true, true],
          ['Badge', 'cuont', 'change', false, false],
          ['Bagde', 'count', 'change', false, false],
        ],
      );
      assert.deepEqual(
        new Set(problems.map(({ severity, code }) => `${severity} ${code}`)),
        new Set(['warning unknown-key', 'warning unknown-observer']),
      );
    });
  });
});
