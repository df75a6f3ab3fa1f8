/** `into`, events, requests and `clear`, on a page that also has the components of 2.0.0, which has none of them. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import { describeInBrowser, ordersOf } from '../support/compatibility/suite.js';

const KINDS = ['element', 'class', 'hook'];

const heardByEachKind = (...changes) =>
  changes.flatMap((what) => KINDS.map((kind) => `${kind} hears ${what}`));

function beside(run) {
  it('gives its observers the value of into in diff, until the key leaves', async () => {
    const log = await run(async (kinds) => {
      for (const kind of kinds) {
        build.wire({ [kind]: { Cart: { count: { into: 'n', map: (count) => count * 2 } } } });
        await release.mount[kind]({ name: kind, handler: hear(kind) });
      }
      release.publish('Cart', { count: 1 });
      release.forget('Cart');
      return log;
    }, KINDS);
    assert.deepEqual(log, heardByEachKind('Cart n=2', 'Cart n=undefined'));
  });

  it('has its rules hear an event, which its values and tools do not take for state', async () => {
    const found = await run(async (kinds) => {
      release.publish('Shop', { viewed: 'state' });
      const rules = { Shop: { viewed: true } };
      for (const kind of kinds)
        await release.mount[kind]({ name: kind, rules, handler: hear(kind) });
      const read = release.showValue('Shop', 'viewed');
      const { changes } = release.record();
      release.trace(({ source }) => log.push(`traced ${source}`));
      release.connectReduxDevTools();
      build.emit('Shop', 'viewed', 'event');
      return { log, shown: read(), changes, state: release.store.getState() };
    }, KINDS);
    assert.deepEqual(found, {
      log: heardByEachKind('Shop viewed=event'),
      shown: 'state',
      changes: [],
      state: { Shop: { viewed: 'state' } },
    });
  });

  it('hands its observers a waiting request, to which only observe has a reply', async () => {
    const { log, replies } = await run(async (kinds) => {
      const replies = [];
      for (const kind of [...kinds, 'observe']) {
        build.wire({ [kind]: { Shop: { [kind]: { answer: true } } } });
        replies.push(build.request('Shop', kind, 1));
        const handler = () => log.push(kind) && 'reply';
        if (kind === 'observe') release.observe({}, handler, { name: kind });
        else await release.mount[kind]({ name: kind, handler });
      }
      return { log, replies: await Promise.all(replies) };
    }, KINDS);
    assert.deepEqual(log, [...KINDS, 'observe']);
    assert.deepEqual(replies, [undefined, undefined, undefined, 'reply']);
  });

  it('tells its observers of a clear, and warns once that its instances keep their state', async () => {
    const { log, shown, warnings } = await run(async (kinds) => {
      const session = await release.mount.element({ name: 'Session' });
      await session.setState({ user: 'ada' });
      const rules = { Session: { user: true } };
      for (const kind of kinds)
        await release.mount[kind]({ name: kind, rules, handler: hear(kind) });
      const read = release.showValue('Session', 'user');
      build.clear('Session');
      build.clear('Session');
      return { log, shown: read(), warnings: errors.splice(0) };
    }, KINDS);
    assert.deepEqual([log, shown], [heardByEachKind('Session user=undefined'), 'blank']);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /clear\("Session"\) cannot set the state of an instance .* 2\.0\.0/);
  });

  it("has a shared instance follow what the release's copy publishes", async () => {
    const state = await run(async () => {
      const menu = await build.attach(
        class extends build.StruxElement {
          static struxName = 'Session';
          static struxShared = true;
        },
      );
      release.publish('Session', { user: 'ada' });
      return menu.state;
    });
    assert.deepEqual(state, { user: 'ada' });
  });
}

describeInBrowser(
  'new rules beside 2.0.0',
  { entry: 'components', copies: ['2.0.0', 'build'] },
  (run) => {
    for (const order of ordersOf('2.0.0')) {
      describe(`${order[0]} loads first`, () => {
        beforeEach(() =>
          run(
            (copies) =>
              copies.forEach(
                (copy) => (self[copy === 'build' ? copy : 'release'] = bundles[copy]()),
              ),
            order,
          ),
        );
        beside(run);
      });
    }
  },
);
