/** `onError` is page-wide: one copy's listener takes what any copy reports, under any engine. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  ARRIVALS_SINCE_2_1,
  arrivalsOf,
  COPIES_WITH_NEXT,
  describeInBrowser,
  forEachArrival,
  SINCE_2_1,
} from '../support/compatibility/suite.js';

const threw = (culprit, thrown) => `[strux] ${culprit} threw: "${thrown}"`;

function acrossCopies(run) {
  it("gives each copy's listener both copies' errors, until the last is removed", async () => {
    const { log, uncaught } = await run(() => {
      const listen = (copy, who) => copy.onError(({ message }) => log.push([who, message]));
      const fail = (appState, source, { count }) => {
        throw new Error(`at ${count}`);
      };
      const offFirst = listen(first, 'first');
      first.observe({ Cart: { count: true } }, fail, { name: 'Early' });
      loadSecond();
      second.observe({ Total: { count: true } }, fail, { name: 'Late' });
      first.publish('Total', { count: 1 });
      const offSecond = listen(second, 'second');
      second.publish('Cart', { count: 2 });
      offFirst();
      first.publish('Cart', { count: 3 });
      offSecond();
      first.publish('Cart', { count: 4 });
      return { log, uncaught: errors.splice(0) };
    });
    const early = (count) => threw("Early's handler for Cart", `at ${count}`);
    assert.deepEqual(log, [
      'second loads',
      ['first', threw("Late's handler for Total", 'at 1')],
      ['first', early(2)],
      ['second', early(2)],
      ['second', early(3)],
    ]);
    assert.deepEqual(uncaught, [early(4)]);
  });

  it('gives a new listener the failures of a delivery that began before the load', async () => {
    const log = await run(async () => {
      const rules = { Cart: { count: true } };
      first.observe(rules, () => Promise.reject(new Error('later')), { name: 'Saver' });
      const load = () => {
        loadSecond();
        second.onError(({ message }) => log.push(message));
        throw new Error('at once');
      };
      first.observe(rules, load, { name: 'Loader' });
      first.publish('Cart', { count: 1 });
      await until(() => log.length + errors.length >= 3);
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      threw("Loader's handler for Cart", 'at once'),
      threw("Saver's handler for Cart", 'later'),
    ]);
  });
}

/** Runs in the browser. Gives the link of each copy, `first` then `second`, a value to refuse. */
async function sendUncloneable() {
  loadSecond();
  const taken = [];
  second.onError(({ message }) => taken.push(message));
  for (const [name, copy] of Object.entries({ Old: first, New: second })) {
    addFrame('build');
    copy.link(frame, { origin, send: [name] });
    far.link(self, { origin, receive: [name] });
    await settle();
    copy.publish(name, { callback() {} });
    await settle();
  }
  return { taken, uncaught: errors.splice(0) };
}

const subjects = (messages) => messages.map((text) => /(\S+) cannot be cloned/.exec(text)?.[1]);

function besideFirstRelease(run) {
  it("takes what the engine reports of 2.0.0's observers", async () => {
    const log = await run(() => {
      const fail = () => {
        throw new Error('boom');
      };
      first.observe({ Cart: { count: true, total: fail } }, fail, { name: 'Badge' });
      // The bound keeps a broken guard from freezing the page.
      first.observe({ Ping: { count: (now) => now < 1000 } }, (appState, source, { count }) =>
        first.publish('Ping', { count: count + 1 }),
      );
      loadSecond();
      second.onError(({ message }) => log.push(message));
      first.store.subscribe(() => first.store.getState().Ping ?? fail());
      first.publish('Cart', { count: 1, total: 5 });
      first.publish('Ping', { count: 0 });
      return log;
    });
    assert.deepEqual(log, [
      'second loads',
      threw('A subscriber for Cart', 'boom'),
      threw("Badge's rule for Cart.total", 'boom'),
      threw("Badge's handler for Cart", 'boom'),
      '[strux] Stopped a loop: Ping → Ping. Add a validator.',
    ]);
  });

  it("is bypassed by 2.0.0's links, but not by the build's", async () => {
    const { taken, uncaught } = await run(sendUncloneable);
    assert.deepEqual(subjects(taken), ['New.callback']);
    assert.deepEqual(subjects(uncaught), ['Old.callback']);
  });

  it("is bypassed by 2.0.0's traces, and by subscribers that its engine let in", async () => {
    const { log, uncaught } = await run(() => {
      const fail = () => {
        throw new Error('boom');
      };
      first.store.subscribe(fail);
      loadSecond();
      first.trace(fail);
      second.onError(({ message }) => log.push(message));
      second.publish('Cart', { count: 1 });
      return { log, uncaught: errors.splice(0) };
    });
    assert.deepEqual(log, ['second loads']);
    assert.deepEqual(uncaught, [
      threw('A subscriber for Cart', 'boom'),
      threw('A listener', 'boom'),
    ]);
  });
}

function besideLaterRelease(run) {
  it("takes what either copy's links report", async () => {
    const { taken, uncaught } = await run(sendUncloneable);
    assert.deepEqual([subjects(taken), uncaught], [['Old.callback', 'New.callback'], []]);
  });
}

describeInBrowser('onError', { entry: 'core', copies: COPIES_WITH_NEXT }, (run) => {
  describe('beside a later release', () =>
    forEachArrival(run, arrivalsOf(SINCE_2_1), () => besideLaterRelease(run)));
  describe('across copies', () => forEachArrival(run, ARRIVALS_SINCE_2_1, () => acrossCopies(run)));
  describe('beside 2.0.0', () =>
    forEachArrival(run, [{ present: ['2.0.0'], arriving: ['build'] }], () =>
      besideFirstRelease(run),
    ));
});
