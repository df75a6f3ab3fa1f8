/** A guest runs on the engine that the page has, or refuses to load and leaves the page alone. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { RELEASES } from '../../scripts/release.mjs';
import { describeInBrowser, VERSIONS } from '../support/compatibility/suite.js';
import * as versions from '../../dist/src/core/versions.js';

const { NEEDED_PROTOCOL } = versions;
const TOO_OLD = VERSIONS.filter((version) => RELEASES[version].protocol < NEEDED_PROTOCOL);

/** Runs in the browser. Returns what the guest throws, and the keys of all that it has changed. */
function tryGuest() {
  const runtime = document[Symbol.for('strux')] ?? {};
  const objects = [document, self, runtime, runtime.store ?? {}];
  const before = objects.map((object) => Object.getOwnPropertyDescriptors(object));
  let message;
  try {
    bundles.guest();
  } catch (error) {
    message = error.message;
  }
  const changed = objects.flatMap((object, at) =>
    Reflect.ownKeys(object).filter(
      (key) =>
        !(key in before[at]) ||
        !Object.is(before[at][key].value, Object.getOwnPropertyDescriptor(object, key).value),
    ),
  );
  return { message, changed: changed.map(String) };
}

const copies = [...VERSIONS, 'build', 'nextProtocol', 'guest'];

describeInBrowser('a guest', { entry: 'core', copies }, (run) => {
  it('refuses a page without an engine, and writes nothing', async () => {
    assert.deepEqual(await run(tryGuest), {
      message:
        '[strux] This guest found no engine. Import "strux/core" in the shell first, and build the shell without "strux-guest".',
      changed: [],
    });
  });

  for (const version of TOO_OLD) {
    it(`refuses the engine of ${version}, which goes on working`, async () => {
      await run((version) => {
        self.old = bundles[version]();
        old.observe({ Cart: { count: true } }, hear('Badge'));
      }, version);
      assert.deepEqual(await run(tryGuest), {
        message: `[strux] This guest needs protocol ${NEEDED_PROTOCOL}, but the engine serves 1 to ${RELEASES[version].protocol}. Upgrade the older copy of Strux, or build without the "strux-guest" condition.`,
        changed: [],
      });
      await run(() => old.publish('Cart', { count: 1 }));
      assert.deepEqual(await run(() => log), ['Badge hears Cart count=1']);
    });
  }

  for (const order of [
    ['build', 'guest'],
    ['nextProtocol', 'guest'],
    ['build', 'guest', 'nextProtocol'],
    ...VERSIONS.map((version) => [version, 'build', 'guest']),
  ]) {
    it(`talks both ways with the first copy of ${order.join(', ')}`, async () => {
      const result = await run((order) => {
        const loaded = {};
        for (const copy of order) {
          loaded[copy] = bundles[copy]();
          loaded.guest?.observe({ Cart: { count: true } }, hear(`Guest after ${copy}`));
        }
        const { guest, [order[0]]: first } = loaded;
        first.observe({ Coupon: { code: true } }, hear('First'));
        first.publish('Cart', { count: 1 });
        guest.publish('Coupon', { code: 'FERN' });
        return { log, isSameStore: guest.store === first.store };
      }, order);
      const sinceGuest = order.slice(order.indexOf('guest'));
      assert.deepEqual(result, {
        log: [
          ...sinceGuest.map((copy) => `Guest after ${copy} hears Cart count=1`),
          'First hears Coupon code=FERN',
        ],
        isSameStore: true,
      });
    });
  }
});
