/** What the last release makes of events, requests and clears on a link. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { describeInBrowser, ORDERS } from '../support/compatibility/suite.js';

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

describeInBrowser('events, requests and clears beside the release', { entry: 'core' }, (run) => {
  const states = [{ Cart: { count: 1 } }, {}];
  const heard = (...counts) => counts.map((count) => `frame hears Cart count=${count}`);

  it('reach its end as nothing, nothing and a forget', async () => {
    const result = await run(play, { order: ['build'], near: 'build', far: 'release' });
    assert.deepEqual(result, { log: heard(1, 2), code: 'unanswered', states });
  });

  for (const order of ORDERS) {
    describe(`on a page with the ${order.join(', then the ')}`, () => {
      for (const far of ORDERS[0]) {
        it(`leave by its link to the ${far} as nothing, nothing and an emptied slice`, async () => {
          const result = await run(play, { order, near: 'release', far });
          assert.deepEqual(result, { log: heard(1, undefined, 2), code: 'unanswered', states });
        });
      }

      it('arrive by its link as nothing, nothing and a forget', async () => {
        const result = await run(async (order) => {
          const { build, release } = Object.fromEntries(order.map((one) => [one, bundles[one]()]));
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
      addFrame('release');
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
