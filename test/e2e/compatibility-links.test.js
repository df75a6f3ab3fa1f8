/** Links with the last release at one end and the working tree at the other. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import { describeInBrowser, ORDERS } from '../support/compatibility/suite.js';

/** The page's copy `near` links to the frame's `far`. `app` is the page's other copy, if any. */
const SETUPS = ORDERS.flatMap(([near, far]) =>
  [[near], ...ORDERS].map((order) => ({ order, near, far })),
);

function load({ order, near, far }) {
  const copies = Object.fromEntries(order.map((copy) => [copy, bundles[copy]()]));
  self.near = copies[near];
  self.app = copies[far] ?? copies[near];
  addFrame(far);
}

describeInBrowser('a link between the release and the build', { entry: 'core' }, (run) => {
  for (const setup of SETUPS) {
    describe(`the ${setup.near} links a page with the ${setup.order.join(', then the ')}`, () => {
      beforeEach(() => run(load, setup));

      it('carries the state at the handshake, then changes and forgetting, both ways', async () => {
        const { log, linked, forgotten } = await run(async () => {
          const states = () => ({ page: app.store.getState(), frame: far.store.getState() });
          app.observe({ Payment: { step: (now, before = 0) => now === before + 1 } }, hear('page'));
          far.observe({ Cart: { count: true, lines: true } }, hear('frame'));
          app.publish('Cart', { count: 1, lines: ['tea'] });
          app.publish('Secret', { pin: 1 });
          near.link(frame, { origin, send: ['Cart'], receive: ['Payment'] });
          far.link(self, { origin, send: ['Payment'], receive: ['Cart', 'Secret'] });
          await settle();
          for (const count of [2, 3]) app.publish('Cart', { count });
          await settle();
          for (const step of [1, 2]) far.publish('Payment', { step });
          await settle();
          const linked = states();
          app.forget('Cart');
          far.forget('Payment');
          await settle();
          return { log, linked, forgotten: states() };
        });
        assert.deepEqual(log, [
          'frame hears Cart count=1 lines=tea',
          'frame hears Cart count=2',
          'frame hears Cart count=3',
          'page hears Payment step=1',
          'page hears Payment step=2',
        ]);
        const shared = { Cart: { count: 3, lines: ['tea'] }, Payment: { step: 2 } };
        assert.deepEqual(linked, { page: { ...shared, Secret: { pin: 1 } }, frame: shared });
        assert.deepEqual(forgotten, { page: { Secret: { pin: 1 } }, frame: {} });
      });

      it('carries a name once on two links, and hands it over when the first ends', async () => {
        const { log, links } = await run(async () => {
          const lists = { origin, send: ['Cart'], receive: ['Payment'] };
          app.observe({ Payment: { step: ['always', true] } }, hear('page'));
          far.observe({ Cart: { count: true } }, hear('frame'));
          far.publish('Payment', { step: 1 });
          far.link(self, { origin, send: ['Payment'], receive: ['Cart'] });
          const unlinkFirst = near.link(frame, lists);
          await settle();
          const links = app.describeWiring().sources.map(({ name, link }) => [name, link]);
          const unlinkSecond = app.link(frame, { origin, send: ['Cart'] });
          for (const [index, step] of [() => {}, unlinkFirst, unlinkSecond].entries()) {
            step();
            await settle();
            const { changes, stop } = far.record();
            app.publish('Cart', { count: index + 1 });
            await settle();
            stop();
            log.push(`changes that crossed: ${changes.length}`);
          }
          return { log, links };
        });
        assert.deepEqual(links, [
          ['Cart', 'sent'],
          ['Payment', 'received'],
        ]);
        assert.deepEqual(log, [
          'page hears Payment step=1',
          'frame hears Cart count=1',
          'changes that crossed: 1',
          'frame hears Cart count=2',
          'changes that crossed: 1',
          'changes that crossed: 0',
        ]);
      });

      it('stops a loop across it at the same count, and reports it once', async () => {
        const { states, reported } = await run(async () => {
          // The bound ends the loop if the guard is broken.
          const count = (now) => now < 200;
          const answer = (copy, name) => (appState, source, diff) =>
            copy.publish(name, { count: diff.count + 1 });
          app.observe({ Pong: { count } }, answer(app, 'Ping'));
          far.observe({ Ping: { count } }, answer(far, 'Pong'));
          near.link(frame, { origin, send: ['Ping'], receive: ['Pong'] });
          far.link(self, { origin, send: ['Pong'], receive: ['Ping'] });
          await settle();
          app.publish('Ping', { count: 0 });
          await until(() => errors.length || app.store.getState().Ping.count === 200);
          await settle();
          return {
            states: [app.store.getState(), far.store.getState()],
            reported: errors.splice(0),
          };
        });
        const stopped = { Ping: { count: 100 }, Pong: { count: 101 } };
        assert.deepEqual(states, [stopped, stopped]);
        assert.equal(reported.length, 1);
        assert.match(reported[0], /^\[strux\] .*Ping → Pong → Ping/);
      });
    });
  }
});
