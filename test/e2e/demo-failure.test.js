/** When "Add" fails. It has a tab of its own, since a fake clock cannot be taken out again. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP } from '../support/shop.js';

const { demo, page, problems, shop, shopTest } = await setUpShop();
await page.clock.install();

test('clicks that the cart is too late for are reported, and never count', async () => {
  let letCartIn;
  const cartMayLoad = new Promise((resolve) => (letCartIn = resolve));
  await page.route('**/cart.js', (route) => cartMayLoad.then(() => route.continue()));
  await page.goto(demo.url, { waitUntil: 'commit' });
  await shop.hasRun('shell');

  for (const name of ['Fern', 'Aloe', 'Fern']) await shop.add(name);
  await page.clock.fastForward(10_000);
  const alert = ['Could not add Fern, Aloe. Please try again.'];
  await shop.shows({ alert });

  letCartIn();
  await shop.shows({ ...EMPTY_SHOP, alert });
  await shop.add('Aloe');
  await shop.shows({ cart: ['Aloe €9.50 − 1 +'], alert: [] });

  const logged = problems.splice(0);
  assert.equal(logged.length, 3);
  for (const problem of logged) assert.match(problem, /Catalogue\.add was not taken/);
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 320],
]) {
  shopTest(
    `${width} pixels wide in ${colorScheme} colours, a cart that throws is reported in view`,
    async () => {
      await page.locator('shop-cart').evaluate((cart) => {
        cart.setState = () => {
          throw new Error('Out of order');
        };
      });
      await shop.add('Pilea');
      await shop.shows({ ...EMPTY_SHOP, alert: ['Could not add Pilea. Please try again.'] });
      assert.match(problems.splice(0).join(), /Out of order/);

      const { y, height } = await page.getByRole('alert').boundingBox();
      assert.ok(y >= 0 && y + height <= page.viewportSize().height);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => axe.run('#catalogue [role=alert]'));
      assert.deepEqual(violations, []);
    },
    { colorScheme, width },
  );
}
