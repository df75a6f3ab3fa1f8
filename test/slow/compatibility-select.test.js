/** `select` on a page with several copies, whose engine may be replaced under a subscriber. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  ARRIVALS_SINCE_2_1,
  COPIES_WITH_NEXT,
  describeInBrowser,
  forEachArrival,
  VERSIONS,
} from '../support/compatibility/suite.js';

/** `first` has `select`. */
const AFTER_A_SELECTION = [...ARRIVALS_SINCE_2_1, { present: ['build'], arriving: ['2.0.0'] }];

/** `second` has `select`. */
const TAKEOVERS = [
  ...VERSIONS.map((version) => ({ present: [version], arriving: ['build'] })),
  { present: ['build'], arriving: ['next'] },
];

function earlierSelection(run) {
  it("follows both copies' changes, forget and reset, until it ends", async () => {
    const { log, read, members } = await run(() => {
      const count = first.select('Cart', 'count');
      first.publish('Cart', { count: 1 });
      const stop = count.subscribe((value) => log.push(`${value}`));
      loadSecond();
      second.publish('Cart', { total: 5 });
      second.publish('Cart', { count: 2 });
      second.forget('Cart');
      first.publish('Cart', { count: 3 });
      second.reset();
      stop();
      second.publish('Cart', { count: 4 });
      return { log, read: count.get(), members: document[Symbol.for('strux')].members.size };
    });
    assert.deepEqual(log, ['1', 'second loads', '2', 'undefined', '3', 'undefined']);
    assert.deepEqual({ read, members }, { read: 4, members: 0 });
  });

  it('gets what was queued before the load, in order, unless it has ended since', async () => {
    const log = await run(() => {
      const follow = (who) =>
        first.select('Cart', 'count').subscribe((value) => log.push(`${who} ${value}`));
      first.publish('Cart', { count: 1 });
      follow('stayer');
      const stopLeaver = follow('leaver');
      first.observe({ Go: { now: true } }, () => {
        first.publish('Cart', { count: 2 });
        first.forget('Cart');
        loadSecond();
        stopLeaver();
        second.publish('Cart', { count: 3 });
      });
      first.publish('Go', { now: 1 });
      return log;
    });
    assert.deepEqual(log, [
      'stayer 1',
      'leaver 1',
      'second loads',
      'stayer 2',
      'stayer undefined',
      'stayer 3',
    ]);
  });

  it('gets the value that the loop guard held back before the load, with the next change', async () => {
    const { log, reported } = await run(() => {
      const count = first.select('Cart', 'count');
      count.subscribe((value) => value >= 100 && log.push(value));
      // The bound keeps a broken guard from freezing the page.
      const stop = first.observe({ Cart: { count: (now) => now < 1000 } }, () =>
        first.publish('Cart', { count: count.get() + 1 }),
      );
      first.publish('Cart', { count: 0 });
      stop();
      loadSecond();
      second.publish('Cart', { total: 5 });
      return { log, reported: errors.splice(0) };
    });
    assert.deepEqual(log, [100, 'second loads', 101]);
    assert.equal(reported.length, 1);
  });
}

function laterSelection(run) {
  it("starts from the earlier copy's state, and follows its changes, forget and reset", async () => {
    const log = await run(() => {
      first.publish('Cart', { count: 1 });
      loadSecond();
      second.select('Cart', 'count').subscribe((value) => log.push(`${value}`));
      first.publish('Cart', { total: 5 });
      first.publish('Cart', { count: 2 });
      first.forget('Cart');
      first.publish('Cart', { count: 3 });
      first.reset();
      return log;
    });
    assert.deepEqual(log, ['second loads', '1', '2', 'undefined', '3', 'undefined']);
  });

  it('hears nothing that the retired engine had queued before it began', async () => {
    const log = await run(() => {
      first.publish('Cart', { count: 1 });
      first.observe({ Cart: { count: true } }, () => {});
      first.observe({ Go: { now: true } }, () => {
        first.forget('Cart');
        first.publish('Cart', { count: 2 });
        first.publish('Cart', { count: 3 });
        loadSecond();
        second.select('Cart', 'count').subscribe((value) => log.push(`${value}`));
        first.publish('Cart', { count: 4 });
      });
      first.publish('Go', { now: 1 });
      return log;
    });
    assert.deepEqual(log, ['second loads', '3', '4']);
  });
}

describeInBrowser('a selection', { entry: 'core', copies: COPIES_WITH_NEXT }, (run) => {
  describe('of the earlier copy', () =>
    forEachArrival(run, AFTER_A_SELECTION, () => earlierSelection(run)));
  describe('of the copy that takes over', () =>
    forEachArrival(run, TAKEOVERS, () => laterSelection(run)));
});
