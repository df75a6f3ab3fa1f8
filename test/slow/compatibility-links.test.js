/** Links with a release at one end and the working tree at the other. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import {
  describeInBrowser,
  linkSetupsOf,
  loadLinkSetup,
  ordersOf,
  SINCE_2_1,
  VERSIONS,
} from '../support/compatibility/suite.js';

describeInBrowser('a link between a release and the build', { entry: 'core' }, (run) => {
  for (const setup of VERSIONS.flatMap(linkSetupsOf)) {
    describe(`${setup.near} links a page with ${setup.order.join(', then ')} to ${setup.far}`, () => {
      beforeEach(() => run(loadLinkSetup, setup));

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

      it('refuses a name that would go both ways by the links of either copy', async () => {
        const messages = await run(() =>
          [
            [near, app],
            [app, near],
          ].map(([first, second]) => {
            const unlink = first.link(frame, { origin, send: ['Cart'] });
            try {
              second.link(frame.contentWindow, { origin, receive: ['Cart'] });
            } catch (error) {
              return error.message;
            } finally {
              unlink();
            }
          }),
        );
        for (const message of messages) assert.match(message, /has one owner/);
      });

      it("hands a name over from either copy's link, and counts a relay between them", async () => {
        const { counts, relays } = await run(async () => {
          const counts = [];
          far.link(self, { origin, send: ['Payment'], receive: ['Cart'] });
          for (const pair of [
            [near, app],
            [app, near],
          ]) {
            const unlinks = pair.map((copy) => copy.link(frame, { origin, send: ['Cart'] }));
            for (const unlink of unlinks) {
              await settle();
              app.publish('Cart', { count: counts.length });
              await settle();
              counts.push(far.store.getState().Cart.count);
              unlink();
            }
          }
          const { port1, port2 } = new MessageChannel();
          near.link(frame, { origin, receive: ['Payment'] });
          app.link(port1, { send: ['Payment'] });
          port2.postMessage(['strux', 1, 'hello', 'test', ['Payment']]);
          let last;
          port2.onmessage = ({ data }) => (last = data);
          await until(() => last?.[2] === 'forget').then(settle);
          far.publish('Payment', { step: 1 });
          await until(() => last[2] === 'change');
          return { counts, relays: last[5].relays };
        });
        assert.deepEqual({ counts, relays }, { counts: [0, 1, 2, 3], relays: 1 });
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

  describe('what the build has added', () => {
    beforeEach(() => run(loadLinkSetup, { order: ['build'], near: 'build', far: '2.0.0' }));

    it('is ignored by 2.0.0: addresses, a knock and a second hello', async () => {
      const { types, state } = await run(async () => {
        const types = new Set();
        frame.contentWindow.addEventListener('message', ({ data }) => {
          if (data.to?.length) types.add(data[2]);
        });
        far.link(self, { origin, receive: ['Cart'] });
        app.publish('Cart', { lines: new Proxy(['tea'], {}) });
        await near.link(frame, { origin, send: ['Cart', 'Unwanted'] }).ready;
        frame.contentWindow.postMessage(['strux', 1, 'knock', 'id'], origin);
        app.publish('Cart', { count: 1 });
        await settle();
        return { types: [...types], state: far.store.getState() };
      });
      assert.deepEqual(new Set(types), new Set(['welcome', 'state', 'value', 'hello', 'change']));
      assert.deepEqual(state, { Cart: { lines: ['tea'], count: 1 } });
    });
  });

  // It takes a receiver after 2.0.0 to make up for a message that is too deep to read.
  for (const [sender, receiver] of [
    ['2.0.0', 'build'],
    ['build', 'build'],
    ...SINCE_2_1.flatMap(ordersOf),
  ]) {
    it(`carries the keys beside a list nested 2,000 deep, from ${sender} to ${receiver} in a worker`, async () => {
      const { counts, reported } = await run(
        async ([sender, receiver]) => {
          const script = `
            const { link, observe } = (${String(bundles[receiver])})();
            self.reportError = ({ message }) => postMessage({ message });
            observe({ Cart: { count: true } }, (appState, source, diff) => postMessage(diff));
            link(self, { receive: ['Cart'] });`;
          const worker = new Worker(URL.createObjectURL(new Blob([script])));
          const counts = [];
          worker.onmessage = ({ data: { count, message } }) => {
            if (count) counts.push(count);
            if (message) errors.push(message);
          };
          const { link, publish } = bundles[sender]();
          for (const count of [1, 2, 3]) {
            const list = Array.from({ length: 2000 }).reduce((next) => ({ next }), null);
            publish('Cart', { list, count });
            if (count === 1) link(worker, { send: ['Cart'] });
            await until(() => counts.length === count);
          }
          worker.terminate();
          return { counts, reported: errors.splice(0) };
        },
        [sender, receiver],
      );
      assert.deepEqual(counts, [1, 2, 3]);
      assert.equal(reported.length, 1);
      assert.match(reported[0], /^\[strux\] Cart\.list /);
    });
  }
});
