/** Events, requests and clears on a link: 2.0.0 has none of them, and later releases have them all. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import {
  describeInBrowser,
  linkSetupsOf,
  loadLinkSetup,
  ordersOf,
  SINCE_2_1,
} from '../support/compatibility/suite.js';

/** The page's build sends everything under Cart. `near` and `far` are the copies that link. */
async function play({ order, near: nearCopy, far: farCopy }) {
  const copies = Object.fromEntries(order.map((copy) => [copy, bundles[copy]()]));
  const { build } = copies;
  const requests = (copy) => (copy === 'build' ? { requests: ['Cart'] } : {});
  addFrame(farCopy);
  far.observe({ Cart: { count: true, viewed: true, add: true } }, hear('frame'));
  if (farCopy === 'build') far.observe({ Cart: { add: { answer: true } } }, () => 'answered');
  copies[nearCopy].link(frame, { origin, send: ['Cart'], ...requests(nearCopy) });
  far.link(self, { origin, receive: ['Cart'], ...requests(farCopy) });
  await settle();
  build.publish('Cart', { count: 1 });
  build.emit('Cart', 'viewed', new Date(0));
  const code = await build.request('Cart', 'add', 1, { timeout: 0 }).catch((error) => error.code);
  await settle();
  const states = [far.store.getState()];
  build.clear('Cart');
  await settle();
  states.push(far.store.getState());
  build.publish('Cart', { count: 2 });
  await settle();
  return { log, code, states };
}

describeInBrowser('events, requests and clears beside 2.0.0', { entry: 'core' }, (run) => {
  const states = [{ Cart: { count: 1 } }, {}];
  const heard = (...counts) => counts.map((count) => `frame hears Cart count=${count}`);

  it('reach its end as nothing, nothing and a forget', async () => {
    const result = await run(play, { order: ['build'], near: 'build', far: '2.0.0' });
    assert.deepEqual(result, { log: heard(1, 2), code: 'unanswered', states });
  });

  for (const order of ordersOf('2.0.0')) {
    describe(`on a page with ${order.join(', then ')}`, () => {
      for (const far of ['2.0.0', 'build']) {
        it(`leave by its link to ${far} as nothing, nothing and an emptied slice`, async () => {
          const result = await run(play, { order, near: '2.0.0', far });
          assert.deepEqual(result, { log: heard(1, undefined, 2), code: 'unanswered', states });
        });
      }

      it('arrive by its link as nothing, nothing and a forget', async () => {
        const result = await run(async (order) => {
          const { build, '2.0.0': release } = Object.fromEntries(
            order.map((one) => [one, bundles[one]()]),
          );
          addFrame('build');
          build.observe(
            { Cart: { count: true, viewed: true, add: { answer: true } } },
            hear('page'),
          );
          release.link(frame, { origin, receive: ['Cart'] });
          far.link(self, { origin, send: ['Cart'], requests: ['Cart'] });
          await settle();
          far.publish('Cart', { count: 1 });
          far.emit('Cart', 'viewed');
          const code = await far
            .request('Cart', 'add', 1, { timeout: 0 })
            .catch((error) => error.code);
          far.clear('Cart');
          await settle();
          return [log, code, build.store.getState()];
        }, order);
        assert.deepEqual(result, [['page hears Cart count=1'], 'unanswered', {}]);
      });
    });
  }

  it('do not keep its state from a link that takes requests', async () => {
    const state = await run(async () => {
      const build = bundles.build();
      addFrame('2.0.0');
      far.publish('Cart', { count: 1 });
      far.link(self, { origin, send: ['Cart'] });
      const unlink = build.link(frame, { origin, receive: ['Cart'], requests: ['Cart'] });
      await settle();
      unlink();
      await settle();
      far.publish('Cart', { count: 2 });
      await settle();
      return build.store.getState();
    });
    assert.deepEqual(state, states[0]);
  });
});

function inFull(run) {
  it('carries events and clears in order with changes, both ways', async () => {
    const { log, states } = await run(async () => {
      app.observe({ Payment: { step: true, viewed: true } }, hear('page'));
      far.observe({ Cart: { step: true, viewed: true } }, hear('frame'));
      near.link(frame, { origin, send: ['Cart'], receive: ['Payment'] });
      far.link(self, { origin, send: ['Payment'], receive: ['Cart'] });
      await settle();
      for (const [name, copy] of Object.entries({ Cart: app, Payment: far })) {
        copy.publish(name, { step: 1, note: 'gift' });
        copy.emit(name, 'viewed', 'fern');
        copy.emit(name, 'viewed', 'fern');
        copy.clear(name);
        copy.publish(name, { step: 2 });
        await settle();
      }
      return { log, states: [app.store.getState(), far.store.getState()] };
    });
    const heard = ['step=1', 'viewed=fern', 'viewed=fern', 'step=undefined', 'step=2'];
    assert.deepEqual(log, [
      ...heard.map((what) => `frame hears Cart ${what}`),
      ...heard.map((what) => `page hears Payment ${what}`),
    ]);
    const state = { Cart: { step: 2 }, Payment: { step: 2 } };
    assert.deepEqual(states, [state, state]);
  });

  it('carries requests both ways: early, to a late answerer, and to one that throws', async () => {
    const results = await run(async () => {
      const requests = ['Cart', 'Payment'];
      const ends = [
        ['Cart', app, far],
        ['Payment', far, app],
      ];
      const answer = (copy, name, key, reply) =>
        copy.observe({ [name]: { [key]: { answer: true } } }, (...[, , diff]) => reply(diff[key]));
      const outcomes = ends.map(([name, asker, answerer]) => {
        answer(answerer, name, 'double', (number) => number * 2);
        answer(answerer, name, 'pay', () => Promise.reject(new Error('Too much')));
        return [
          asker.request(name, 'double', 2),
          asker.request(name, 'late', 3),
          asker.request(name, 'pay').catch(({ code, cause }) => [code, cause.message]),
        ];
      });
      near.link(frame, { origin, send: ['Cart'], receive: ['Payment'], requests });
      far.link(self, { origin, send: ['Payment'], receive: ['Cart'], requests });
      await settle();
      for (const [name, , answerer] of ends) answer(answerer, name, 'late', (number) => -number);
      return Promise.all(outcomes.map((ofOneEnd) => Promise.all(ofOneEnd)));
    });
    const expected = [4, -3, ['failed', 'Too much']];
    assert.deepEqual(results, [expected, expected]);
  });
}

describeInBrowser(
  'events, requests and clears beside a later release',
  { entry: 'core', copies: [...SINCE_2_1, 'build'] },
  (run) => {
    for (const setup of SINCE_2_1.flatMap(linkSetupsOf)) {
      describe(`${setup.near} links a page with ${setup.order.join(', then ')} to ${setup.far}`, () => {
        beforeEach(() => run(loadLinkSetup, setup));
        inFull(run);
      });
    }
  },
);
