/** What one release's `persist` saves, another's reads: on a later visit, or in a tab beside it. */
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import {
  describeWithRelease,
  ordersOf,
  scriptsFor,
  SINCE_2_1,
} from '../support/compatibility/suite.js';
import { serve } from '../support/serve.js';

/** One of each kind of value that the stored format has. */
const VALUES = {
  lines: [{ id: 'fern', price: 1.5, isGift: false, note: null }],
  odd: [undefined, NaN, -Infinity, -0, 12n, new Date(5)],
  tagged: { $: 'Date', v: 1 },
};

describeWithRelease('saved data', () => {
  let browser, server, tab, otherTab;

  before(async () => {
    const scripts = await scriptsFor([...SINCE_2_1, 'build'], 'features');
    const files = {
      '/index.html':
        '<!doctype html><meta charset="utf-8"><body><script src="/copies.js"></script>',
      '/blank.html': '<!doctype html>',
      '/copies.js': scripts.join('\n'),
    };
    [browser, server] = await Promise.all([launchChrome(), serve({ files })]);
    const context = await browser.newContext();
    [tab, otherTab] = await Promise.all([context.newPage(), context.newPage()]);
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  const assertNoErrors = async (tab) =>
    assert.deepEqual(await tab.evaluate(() => self.errors ?? []), []);

  /** Opens a new document in a tab, and loads these copies in turn, the first as `strux`. */
  async function visit(tab, ...copies) {
    await assertNoErrors(tab);
    await tab.goto(server.origin);
    await tab.evaluate((copies) => {
      self.copies = Object.fromEntries(copies.map((copy) => [copy, bundles[copy]()]));
      self.strux = self.copies[copies[0]];
    }, copies);
  }

  beforeEach(async () => {
    await Promise.all([tab, otherTab].map((one) => one.goto(`${server.origin}/blank.html`)));
    await tab.evaluate(() => localStorage.clear());
  });
  afterEach(() => Promise.all([tab, otherTab].map(assertNoErrors)));

  for (const [writer, reader] of SINCE_2_1.flatMap(ordersOf)) {
    describe(`of ${writer}, for ${reader},`, () => {
      it('has every kind of value, and can be changed and read back', async () => {
        const options = { keys: [...Object.keys(VALUES), 'index'], prefix: 'user:1%' };
        const keep = (options) => void strux.persist('Shop:Cart', options);
        const read = () => {
          const { index, ...values } = strux.store.getState()['Shop:Cart'];
          return { ...values, index: Array.from(index, ([key, ids]) => [key, [...ids]]) };
        };
        await visit(tab, writer);
        await tab.evaluate(keep, options);
        await tab.evaluate((values) => {
          const index = new Map([['ids', new Set([1, 2])]]);
          strux.publish('Shop:Cart', { ...values, index, unsaved: 1 });
        }, VALUES);
        const saved = { ...VALUES, index: [['ids', [1, 2]]] };

        await visit(tab, reader);
        await tab.evaluate(keep, options);
        assert.deepEqual(await tab.evaluate(read), saved);
        await tab.evaluate(() => strux.publish('Shop:Cart', { lines: [] }));

        await visit(tab, writer);
        await tab.evaluate(keep, options);
        assert.deepEqual(await tab.evaluate(read), { ...saved, lines: [] });
      });

      it('is migrated once, and removed by a clear', async () => {
        const keepMigrated = () => {
          strux.persist('Cart', { keys: ['b'], version: 2, migrate: ({ a }) => ({ b: a * 10 }) });
          return strux.store.getState();
        };
        await visit(tab, writer);
        await tab.evaluate(() => {
          strux.persist('Cart', { keys: ['a'] });
          strux.publish('Cart', { a: 1 });
        });
        for (const copy of [reader, writer]) {
          await visit(tab, copy);
          assert.deepEqual(await tab.evaluate(keepMigrated), { Cart: { b: 10 } });
        }
        await tab.evaluate(() => strux.clear('Cart'));
        assert.deepEqual(await tab.evaluate(() => Object.keys(localStorage)), []);
      });

      it('keeps two tabs in step, through changes at once and a clear', async () => {
        const tabs = [tab, otherTab];
        const untilBothHave = (values) =>
          Promise.all(
            tabs.map((one) => one.evaluate((values) => untilAllHave(carts, values), values)),
          );
        await Promise.all([visit(tab, writer), visit(otherTab, reader)]);
        for (const one of tabs) {
          await one.evaluate(async () => {
            strux.persist('Cart', { keys: ['a', 'b'] });
            self.carts = await mountEach(strux, () => ({ name: 'Cart', state: { a: 0, b: 0 } }));
          });
        }
        const countUp = async (key) => {
          for (const [index, cart] of carts.entries()) await cart.setState({ [key]: index + 1 });
        };
        await Promise.all([tab.evaluate(countUp, 'a'), otherTab.evaluate(countUp, 'b')]);
        await untilBothHave({ a: 4, b: 4 });
        await tab.evaluate(() => strux.clear('Cart'));
        await untilBothHave({ a: 0, b: 0 });
        await otherTab.evaluate(() => strux.publish('Cart', { b: 5 }));
        await untilBothHave({ a: 0, b: 5 });
        await visit(tab, writer);
        const state = await tab.evaluate(() => {
          strux.persist('Cart', { keys: ['a', 'b'] });
          return strux.store.getState();
        });
        assert.deepEqual(state, { Cart: { b: 5 } });
      });

      it(`reaches the components of ${reader} on the same page, in both load orders`, async () => {
        const counts = [];
        for (const order of [
          [writer, reader],
          [reader, writer],
        ]) {
          for (const isFirst of [true, false]) {
            await visit(tab, ...order);
            const addOneWithEach = async ({ writer, reader, isFirst }) => {
              const keep = () => copies[writer].persist('Cart', { keys: ['count'] });
              if (isFirst) keep();
              const options = () => ({ name: 'Cart', state: { count: 0 } });
              const carts = await mountEach(copies[reader], options);
              if (!isFirst) keep();
              const saved = strux.select('Cart', 'count').get() ?? 0;
              for (const [index, cart] of carts.entries()) {
                await untilAllHave(carts, { count: saved + index });
                await cart.setState({ count: cart.read().count + 1 });
              }
              return [saved, strux.select('Cart', 'count').get()];
            };
            counts.push(await tab.evaluate(addOneWithEach, { writer, reader, isFirst }));
          }
        }
        assert.deepEqual(counts, [
          [0, 4],
          [4, 8],
          [8, 12],
          [12, 16],
        ]);
      });

      it(`has one call for a name, when ${reader} makes the second on the same page`, async () => {
        await visit(tab, writer, reader);
        const slices = await tab.evaluate((reader) => {
          const second = copies[reader];
          strux.persist('Cart', { keys: ['a'], prefix: 'ada' });
          second.publish('Cart', { a: 1 });
          second.persist('Cart', { keys: ['b'], prefix: 'ada' });
          strux.publish('Cart', { a: 2, b: 2 });
          return ['bob', 'ada'].map((prefix) => {
            strux.persist('Cart', { keys: ['a', 'b'], prefix });
            return second.store.getState().Cart;
          });
        }, reader);
        assert.deepEqual(slices, [undefined, { a: 1, b: 2 }]);
      });
    });
  }
});
