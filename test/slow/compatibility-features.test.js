/** What 2.1.0 brought, between its copy and the working tree's, and across a takeover. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import {
  arrivalsOf,
  describeInBrowser,
  forEachArrival,
  forEachCast,
  SINCE_2_1,
} from '../support/compatibility/suite.js';

const KINDS = ['element', 'class', 'hook', 'vue'];

const heardByEachKind = (...changes) =>
  changes.flatMap((what) => KINDS.map((kind) => `${kind} hears ${what}`));

const forEachKind = (value) => KINDS.map(() => value);

function sideBySide(run) {
  it("delivers the state of each of one's kinds to each of the other's", async () => {
    const log = await run(async () => {
      const rules = { Cart: { from: true } };
      await mountEach(other, (name) => ({ name, rules, handler: hear(name) }));
      for (const [from, mount] of Object.entries(one.mount))
        await (await mount({ name: 'Cart' })).setState({ from });
      return log;
    });
    assert.deepEqual(log, heardByEachKind(...KINDS.map((kind) => `Cart from=${kind}`)));
  });

  it("sets and publishes one's state by the other's into, until the key leaves", async () => {
    const published = await run(async (kinds) => {
      const count = { into: 'n', map: (count) => count * 2 };
      for (const kind of kinds) other.wire({ [kind]: { Cart: { count } } });
      other.publish('Cart', { count: 1 });
      const badges = await mountEach(one, (name) => ({ name, state: { n: 0 } }));
      await untilAllHave(badges, { n: 2 });
      other.publish('Cart', { count: 2 });
      await untilAllHave(badges, { n: 4 });
      other.forget('Cart');
      await untilAllHave(badges, { n: 0 });
      await until(() => kinds.every((kind) => other.select(kind, 'n').get() === 0));
      return other.store.getState();
    }, KINDS);
    assert.deepEqual(published, Object.fromEntries(KINDS.map((kind) => [kind, { n: 0 }])));
  });

  it("shares a key among both copies' kinds, and clears them all with one", async () => {
    const { log, state } = await run(async () => {
      const options = () => ({ name: 'Cart', state: { count: 0 }, shared: true });
      const carts = [...(await mountEach(one, options)), ...(await mountEach(other, options))];
      other.observe({ Cart: { count: true } }, hear('Badge'));
      for (const cart of carts) {
        const count = cart.read().count + 1;
        await cart.setState({ count });
        await untilAllHave(carts, { count });
      }
      one.clear('Cart');
      await untilAllHave(carts, { count: 0 });
      return { log, state: other.store.getState() };
    });
    const counts = [1, 2, 3, 4, 5, 6, 7, 8, undefined];
    assert.deepEqual(
      log,
      counts.map((count) => `Badge hears Cart count=${count}`),
    );
    assert.deepEqual(state, {});
  });

  it("returns one's own state to its start at the other's clear, also when detached", async () => {
    const states = await run(async () => {
      const sessions = await mountEach(one, () => ({ name: 'Session', state: { user: null } }));
      for (const session of sessions) await session.setState({ user: 'ada' });
      sessions[0].remove();
      other.clear('Session');
      await untilAllHave(sessions, { user: null });
      return sessions.map(({ read }) => read());
    });
    assert.deepEqual(states, forEachKind({ user: null }));
  });

  it("gives one's kinds each of the other's events, and stores none", async () => {
    const found = await run(async () => {
      const rules = { Shop: { viewed: true } };
      await mountEach(one, (name) => ({ name, rules, handler: hear(name) }));
      other.emit('Shop', 'viewed', 'fern');
      other.emit('Shop', 'viewed', 'fern');
      return { log, state: one.store.getState() };
    });
    const log = heardByEachKind('Shop viewed=fern', 'Shop viewed=fern');
    assert.deepEqual(found, { log, state: {} });
  });

  it("has each of one's kinds answer the other's requests, waiting or not", async () => {
    const replies = await run(async (kinds) => {
      const ask = (number) => kinds.map((kind) => other.request('Shop', kind, number));
      const waiting = ask(1);
      await mountEach(one, (name) => ({
        name,
        rules: { Shop: { [name]: { answer: true } } },
        replies: true,
        handler: (appState, source, diff) => `${name} ${diff[name]}`,
      }));
      return Promise.all([...waiting, ...ask(2)]);
    }, KINDS);
    assert.deepEqual(
      replies,
      [1, 2].flatMap((number) => KINDS.map((kind) => `${kind} ${number}`)),
    );
  });
}

/** Each runs in the browser, and defines `atMoment(work)`, which resolves once `work` has run. */
const MOMENTS = {
  'between changes': () => {
    self.atMoment = async (work) => work();
  },

  'inside a handler': () => {
    self.atMoment = async (work) => {
      first.observe({ Go: { now: true } }, () => work());
      first.publish('Go', { now: 1 });
    };
  },

  // An element answers its own changes, until the store has a count that nobody has heard.
  'while a chain is paused': () => {
    self.atMoment = async (work) => {
      let heard = -1;
      let hasRun = false;
      const Ping = class extends first.StruxElement {
        static struxName = 'Ping';
        updated() {
          if (hasRun || !(first.select('Ping', 'count').get() > heard)) return;
          hasRun = true;
          work();
        }
      };
      const ping = await first.attach(Ping);
      first.observe({ Ping: { count: true } }, (appState, source, { count }) => {
        heard = count;
        if (!hasRun) ping.setState({ count: count + 1 });
      });
      ping.setState({ count: 0 });
      await until(() => hasRun);
    };
  },
};

function acrossTheLoad(run) {
  it('answers each request once: one that waits, one that is taken, and new ones', async () => {
    const { log, replies } = await run(async () => {
      let finish;
      first.observe({ Shop: { pay: { answer: true } } }, () => new Promise((r) => (finish = r)));
      const replies = [first.request('Shop', 'pay'), first.request('Shop', 'add', 1)];
      await atMoment(() => {
        replies.push(first.request('Shop', 'add', 2));
        loadSecond();
        replies.push(second.request('Shop', 'add', 3));
      });
      second.observe({ Shop: { add: { answer: true } } }, (appState, source, { add }) => {
        log.push(add);
        return add * 10;
      });
      finish('paid');
      return { log, replies: await Promise.all(replies) };
    });
    assert.deepEqual(log, ['second loads', 1, 2, 3]);
    assert.deepEqual(replies, ['paid', 10, 20, 30]);
  });

  for (const when of ['before', 'after']) {
    it(`hands the requests to an answerer that joins right ${when} the load`, async () => {
      const { asked, replies } = await run(async (when) => {
        const asked = [];
        const answer = (copy) =>
          copy.observe({ Shop: { add: { answer: true } } }, (appState, source, { add }) => {
            asked.push(add);
            return add * 10;
          });
        const replies = [first.request('Shop', 'add', 1)];
        await atMoment(() => {
          replies.push(first.request('Shop', 'add', 2));
          if (when === 'before') answer(first);
          loadSecond();
          if (when === 'after') answer(second);
        });
        return { asked, replies: await Promise.all(replies) };
      }, when);
      assert.deepEqual({ asked, replies }, { asked: [1, 2], replies: [10, 20] });
    });
  }

  it('fills the components whose rule, or who themselves, come right around the load', async () => {
    const states = await run(async () => {
      const state = { count: 0 };
      const rules = { Cart: { count: { into: 'count' } } };
      first.publish('Cart', { count: 1 });
      const badges = await mountEach(first, () => ({ name: 'Badge', state }));
      await atMoment(() => {
        first.wire({ Badge: rules });
        first.publish('Cart', { count: 2 });
        loadSecond();
        badges.push(second.mount.element({ name: 'Badge', state }));
        badges.push(second.mount.element({ name: 'Cart', state, shared: true }));
      });
      const all = await Promise.all(badges);
      await untilAllHave(all, { count: 2 });
      return all.map(({ read }) => read());
    });
    assert.deepEqual(states, Array(KINDS.length + 2).fill({ count: 2 }));
  });

  it('delivers the events and the clear around the load once, in order', async () => {
    const log = await run(async () => {
      const session = await first.mount.vue({ name: 'Session', state: { user: null } });
      await session.setState({ user: 'ada' });
      const rules = { Shop: { viewed: true }, Session: { user: true } };
      await mountEach(first, (name) => ({ name, rules, handler: hear(name) }));
      await atMoment(() => {
        first.emit('Shop', 'viewed', 1);
        first.clear('Session');
        loadSecond();
        second.emit('Shop', 'viewed', 2);
        first.emit('Shop', 'viewed', 3);
      });
      await untilAllHave([session], { user: null });
      return log.filter((line) => line !== 'second loads');
    });
    assert.deepEqual(
      log,
      heardByEachKind('Shop viewed=1', 'Session user=undefined', 'Shop viewed=2', 'Shop viewed=3'),
    );
  });

  it('keeps into and shared keys in step, with the change just before the load', async () => {
    const states = await run(async () => {
      first.wire({ Badge: { Cart: { count: { into: 'count' } } } });
      const state = { count: 0 };
      const carts = await mountEach(first, () => ({ name: 'Cart', state, shared: true }));
      const all = [...carts, ...(await mountEach(first, () => ({ name: 'Badge', state })))];
      await atMoment(() => {
        first.publish('Cart', { count: 1 });
        loadSecond();
      });
      await untilAllHave(all, { count: 1 });
      all.push(await second.mount.hook({ name: 'Cart', state, shared: true }));
      for (const cart of carts) {
        const count = cart.read().count + 1;
        await cart.setState({ count });
        await untilAllHave(all, { count });
      }
      const states = all.map(({ read }) => read());
      second.clear('Cart');
      await untilAllHave(all, { count: 0 });
      return states;
    });
    assert.deepEqual(states, Array(2 * KINDS.length + 1).fill({ count: 5 }));
  });

  it('fills a later component from the one of two sources that has changed since', async () => {
    const states = await run(async () => {
      const total = { into: 'total' };
      first.wire({ Badge: { Cart: { total }, Offer: { total } } });
      first.publish('Offer', { total: 0 });
      first.publish('Cart', { total: 1 });
      const mountBadge = (copy) => copy.mount.element({ name: 'Badge', state: { total: 0 } });
      const early = await mountBadge(first);
      await atMoment(loadSecond);
      // The newer value is neither in the source that came last, nor in the one written last.
      first.publish('Offer', { total: 2 });
      first.publish('Cart', { note: 'gift' });
      const late = await mountBadge(second);
      await until(() => late.read().total && early.read().total === 2);
      return [early.read(), late.read()];
    });
    assert.deepEqual(states, [{ total: 2 }, { total: 2 }]);
  });

  it('goes on saving, with the write that was pending', async () => {
    const saved = await run(async () => {
      sessionStorage.clear();
      const options = { keys: ['a', 'b'], storage: 'session' };
      const stop = first.persist('Cart', options);
      await atMoment(() => {
        first.publish('Cart', { a: 1 });
        loadSecond();
        second.publish('Cart', { b: 2 });
      });
      stop();
      addFrame('build');
      far.persist('Cart', options);
      return far.store.getState();
    });
    assert.deepEqual(saved, { Cart: { a: 1, b: 2 } });
  });

  it('answers the requests that wait on either side of a link', async () => {
    const replies = await run(async () => {
      const requests = ['Cart', 'Payment'];
      addFrame('build');
      first.link(frame, { origin, send: ['Cart'], receive: ['Payment'], requests });
      far.link(self, { origin, send: ['Payment'], receive: ['Cart'], requests });
      const replies = [first.request('Cart', 'ask'), far.request('Payment', 'ask')];
      await settle();
      await atMoment(loadSecond);
      far.observe({ Cart: { ask: { answer: true } } }, () => 'frame');
      second.observe({ Payment: { ask: { answer: true } } }, () => 'page');
      return Promise.all(replies);
    });
    assert.deepEqual(replies, ['frame', 'page']);
  });
}

const COPIES = [...SINCE_2_1, 'build'];

describeInBrowser('the features of 2.1.0', { entry: 'features', copies: COPIES }, (run) => {
  forEachCast(run, SINCE_2_1, () => sideBySide(run));

  forEachArrival(run, arrivalsOf(SINCE_2_1), () => {
    for (const [moment, defineMoment] of Object.entries(MOMENTS)) {
      describe(moment, () => {
        beforeEach(() => run(defineMoment));
        acrossTheLoad(run);
      });
    }
  });
});
