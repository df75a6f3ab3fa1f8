/** The elements, classes and hooks of each release, beside the working tree's. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { describeInBrowser, forEachCast, VERSIONS } from '../support/compatibility/suite.js';
import { permutations } from '../support/permutations.js';

const KINDS = ['element', 'class', 'hook'];

const heardByEachKind = (what) => KINDS.map((kind) => `${kind} hears ${what}`);

describeInBrowser('the components of a release and the build', { entry: 'components' }, (run) => {
  for (const order of permutations([...VERSIONS, 'build'])) {
    it(`all hear each other once, on a page that loads ${order.join(', then ')}`, async () => {
      const { heard, stores } = await run(async (order) => {
        const heard = [];
        const stores = new Set();
        const carts = [];
        for (const name of order) {
          const copy = bundles[name]();
          stores.add(copy.store);
          await mountEach(copy, () => {
            const counts = [];
            heard.push(counts);
            const handler = (appState, source, { count }) => counts.push(count);
            return { name: 'Badge', rules: { Cart: { count: true } }, handler };
          });
          carts.push(...(await mountEach(copy, () => ({ name: 'Cart' }))));
        }
        for (const [count, cart] of carts.entries()) await cart.setState({ count });
        return { heard, stores: stores.size };
      }, order);
      const counts = [...Array(order.length * KINDS.length).keys()];
      assert.deepEqual({ heard, stores }, { heard: counts.map(() => counts), stores: 1 });
    });
  }

  forEachCast(run, VERSIONS, () => {
    it("delivers the state of each of one's kinds to each of the other's", async () => {
      const { log, shown } = await run(async (kinds) => {
        const count = (now, before) => now === 1 && before === 0;
        const rules = Object.fromEntries(kinds.map((kind) => [`Cart/${kind}`, { count }]));
        for (const kind of kinds)
          await other.mount[kind]({ name: kind, rules, handler: hear(kind) });
        const values = kinds.map((kind) => other.showValue(`Cart/${kind}`, 'count'));
        for (const kind of kinds) {
          const cart = await one.mount[kind]({ name: `Cart/${kind}`, state: { count: 0 } });
          for (const count of [1, 2]) await cart.setState({ count });
        }
        return { log, shown: values.map((read) => read()) };
      }, KINDS);
      assert.deepEqual(
        log,
        KINDS.flatMap((kind) => heardByEachKind(`Cart/${kind} count=1`)),
      );
      assert.deepEqual(shown, ['2', '2', '2']);
    });

    it("overrides the rules of one's components with the other's wiring, for a while", async () => {
      const log = await run(async (kinds) => {
        const rules = { Cart: { count: (now) => now !== 2 } };
        const badges = [];
        for (const kind of kinds)
          badges.push(await one.mount[kind]({ name: 'Badge', rules, handler: hear(kind) }));
        const takeBack = other.wire({ Badge: { Cart: { count: (now) => now === 2 } } });
        for (const count of [1, 2]) other.publish('Cart', { count });
        takeBack();
        other.publish('Cart', { count: 3 });
        for (const badge of badges) badge.remove();
        other.publish('Cart', { count: 4 });
        return log;
      }, KINDS);
      assert.deepEqual(log, [
        ...heardByEachKind('Cart count=2'),
        ...heardByEachKind('Cart count=3'),
      ]);
    });

    it("catches one's components up on the other's state, once", async () => {
      const { log, shown } = await run(async (kinds) => {
        const rules = { Cart: { count: true } };
        const cart = await other.mount.class({ name: 'Cart' });
        await cart.setState({ count: 1 });
        for (const kind of kinds)
          await one.mount[kind]({ name: 'Badge', rules, catchUp: true, handler: hear(kind) });
        other.wire({ Badge: rules }, { catchUp: true });
        return { log, shown: one.showValue('Cart', 'count')() };
      }, KINDS);
      assert.deepEqual(log, heardByEachKind('Cart count=1'));
      assert.equal(shown, '1');
    });

    it("gives one's returning element what it missed, and all after the other's reset", async () => {
      const log = await run(async () => {
        other.wire({ Badge: { Cart: { count: true, total: true } } }, { catchUp: true });
        other.publish('Cart', { count: 1, total: 5 });
        const { element } = await one.mount.element({ name: 'Badge', handler: hear('Badge') });
        document.body.append(element);
        element.remove();
        other.publish('Cart', { count: 2 });
        document.body.append(element);
        element.remove();
        other.reset();
        other.publish('Cart', { count: 2, total: 5 });
        document.body.append(element);
        return log;
      });
      assert.deepEqual(log, [
        'Badge hears Cart count=1 total=5',
        'Badge hears Cart count=2',
        'Badge hears Cart count=2 total=5',
      ]);
    });

    it("blanks one's useStruxValue at the other's forget and reset, and at nothing else", async () => {
      const shown = await run(() => {
        const read = one.showValue('Cart', 'count');
        const steps = [
          () => other.publish('Cart', { count: 1 }),
          () => other.publish('Cart', { total: 5 }),
          () => other.publish('Session', { user: 'ada' }),
          () => other.forget('Session'),
          () => other.forget('Cart'),
          () => other.publish('Cart', { count: 1 }),
          () => other.reset(),
        ];
        return steps.map((step) => {
          step();
          return read();
        });
      });
      assert.deepEqual(shown, ['1', '1', '1', '1', 'blank', '1', 'blank']);
    });

    it("ends one's plain observers, and no component, at a third copy's reset of observers", async () => {
      const { log, shown, observers } = await run(async (kinds) => {
        const build = bundles.build();
        const rules = { Cart: { count: true } };
        for (const kind of kinds) await one.mount[kind]({ name: kind, rules, handler: hear(kind) });
        const read = one.showValue('Cart', 'count');
        one.observe(rules, hear('unnamed'));
        one.observe(rules, hear('Plain'), { name: 'Plain' });
        build.reset({ observers: true });
        other.publish('Cart', { count: 1 });
        const observers = build.describeWiring().observers.map(({ name }) => name);
        return { log, shown: read(), observers };
      }, KINDS);
      assert.deepEqual(log, heardByEachKind('Cart count=1'));
      assert.equal(shown, '1');
      assert.deepEqual(new Set(observers), new Set(['(useStruxValue)', ...KINDS]));
    });

    it("takes the rules from one's components when the other resets them", async () => {
      const log = await run(async (kinds) => {
        const rules = { Cart: { count: true } };
        for (const kind of kinds)
          await one.mount[kind]({ name: 'Badge', rules, handler: hear(kind) });
        other.publish('Cart', { count: 1 });
        other.reset({ rules: true });
        other.publish('Cart', { count: 2 });
        return log;
      }, KINDS);
      assert.deepEqual(log, heardByEachKind('Cart count=1'));
    });

    it("shows one's components to the other's devtools and recording", async () => {
      const { wiring, outcomes, deliveries, problems } = await run(async (kinds) => {
        const rules = { Cart: { count: true } };
        const cart = await one.mount.element({ name: 'Cart', state: { count: 0 } });
        for (const kind of kinds) await one.mount[kind]({ name: kind, rules, handler() {} });
        const wiring = other.describeWiring();
        const { deliveries } = other.record();
        const outcomes = [];
        other.trace((change) => outcomes.push(...change.outcomes));
        await cart.setState({ count: 1 });
        return { wiring, outcomes, deliveries, problems: other.diagnose() };
      }, KINDS);
      assert.deepEqual(wiring.sources.find(({ name }) => name === 'Cart').keys, ['count']);
      assert.deepEqual(
        wiring.rules.map(({ observer }) => observer),
        ['class', 'element', 'hook'],
      );
      assert.deepEqual(outcomes.map(({ observer, outcome }) => `${observer} ${outcome}`).sort(), [
        'class delivered',
        'element delivered',
        'hook delivered',
      ]);
      assert.deepEqual(
        deliveries,
        KINDS.map((observer) => ({ observer, source: 'Cart', diff: { count: 1 } })),
      );
      assert.deepEqual(problems, []);
    });

    for (const kinds of [
      ['element', 'class'],
      ['class', 'hook'],
      ['hook', 'element'],
    ]) {
      it(`stops a loop between one's ${kinds[0]} and the other's ${kinds[1]}, once`, async () => {
        const { state, reported } = await run(async (kinds) => {
          // The bound keeps a broken guard from freezing the page.
          const count = (now) => now < 1000;
          const handler = (appState, source, diff, setState) => setState({ count: diff.count + 1 });
          const ping = await one.mount[kinds[0]]({
            name: 'Ping',
            rules: { Pong: { count } },
            handler,
          });
          await other.mount[kinds[1]]({ name: 'Pong', rules: { Ping: { count } }, handler });
          await ping.setState({ count: 0 });
          await until(() => errors.length || one.store.getState().Ping.count === 1000);
          return { state: one.store.getState(), reported: errors.splice(0) };
        }, kinds);
        assert.deepEqual(state, { Ping: { count: 100 }, Pong: { count: 101 } });
        assert.equal(reported.length, 1);
        assert.match(reported[0], /^\[strux\] .*Ping → Pong → Ping/);
      });
    }
  });
});
