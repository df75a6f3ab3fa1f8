/** The `id` of `wire` and `observe` is page-wide, and outlives the engine under which it was given. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  ARRIVALS_SINCE_2_1,
  COPIES_WITH_NEXT,
  describeInBrowser,
  forEachArrival,
} from '../support/compatibility/suite.js';

function acrossCopies(run) {
  it("takes back the other copy's call, in both directions, and no other", async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      first.observe({}, hear('Badge'), { name: 'Badge' });
      first.wire({ Badge: { Cart: { count: true, total: true } } }, { id: 'shop/wiring' });
      const stopReplaced = first.observe(rules, hear('Title 1'), { id: 'shop/title' });
      first.observe(rules, hear('Footer'), { id: 'shop/footer' });
      loadSecond();
      second.wire({ Badge: rules }, { id: 'shop/wiring' });
      second.observe(rules, hear('Title 2'), { id: 'shop/title' });
      stopReplaced();
      first.publish('Cart', { count: 1, total: 5 });
      first.wire({}, { id: 'shop/wiring' });
      first.observe(rules, hear('Title 3'), { id: 'shop/title' });
      second.publish('Cart', { count: 2 });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      'Badge hears Cart count=1',
      'Footer hears Cart count=1',
      'Title 2 hears Cart count=1',
      'Footer hears Cart count=2',
      'Title 3 hears Cart count=2',
    ]);
  });

  it('replaces in the middle of a change, with nothing lost or heard twice', async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      const wiring = { id: 'shop/wiring', catchUp: true };
      first.observe(rules, () => {
        if (second) return;
        loadSecond();
        second.wire({ Badge: rules }, wiring);
        second.observe(rules, hear('Title 2'), { id: 'shop/title', catchUp: true });
      });
      first.wire({ Badge: { Cart: { count: true, total: true } } }, wiring);
      first.observe({}, hear('Badge'), { name: 'Badge' });
      first.observe(rules, hear('Title 1'), { id: 'shop/title' });
      first.publish('Cart', { count: 1, total: 5 });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      'Badge hears Cart count=1',
      'Title 2 hears Cart count=1',
    ]);
  });
}

function besideFirstRelease(run) {
  it("replaces rules for 2.0.0's observer, whose own rule then applies again", async () => {
    const log = await run(() => {
      first.observe({}, hear('Badge'), { name: 'Badge' });
      first.wire({ Badge: { Cart: { count: true } } });
      loadSecond();
      second.wire({ Badge: { Cart: { count: () => false, total: true } } }, { id: 'shop/wiring' });
      first.publish('Cart', { count: 1, total: 5 });
      second.wire({}, { id: 'shop/wiring' });
      first.publish('Cart', { count: 2, total: 10 });
      return log;
    });
    assert.deepEqual(log, ['second loads', 'Badge hears Cart total=5', 'Badge hears Cart count=2']);
  });

  it("can be used again after 2.0.0's reset has dropped its call", async () => {
    const log = await run(() => {
      const rules = { Cart: { count: true } };
      loadSecond();
      second.observe(rules, hear('Title 1'), { id: 'shop/title' });
      first.reset({ rules: true });
      first.publish('Cart', { count: 1 });
      second.observe(rules, hear('Title 2'), { id: 'shop/title' });
      first.publish('Cart', { count: 2 });
      return log;
    });
    assert.deepEqual(log, ['second loads', 'Title 2 hears Cart count=2']);
  });
}

describeInBrowser('an id', { entry: 'core', copies: COPIES_WITH_NEXT }, (run) => {
  describe('across copies', () => forEachArrival(run, ARRIVALS_SINCE_2_1, () => acrossCopies(run)));
  describe('beside 2.0.0', () =>
    forEachArrival(run, [{ present: ['2.0.0'], arriving: ['build'] }], () =>
      besideFirstRelease(run),
    ));
});
