/** The demo's saved state through real reloads and in real tabs. */
import assert from 'node:assert/strict';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP, eventually } from '../support/shop.js';

const { shopTest, openTab } = await setUpShop();

const ferns = (count) => ({
  badge: [`Cart ${count}`],
  cart: [`Fern €${count * 18}.00 − ${count} +`],
  inCart: ['Fern', `${count} in cart`],
  checkout: [`€${count * 18}.00`, '€4.90', `€${count * 18 + 4}.90`],
});
const storedKeys = ({ page }) => page.evaluate(() => Object.keys(localStorage));

function twoTabTest(title, run) {
  shopTest(title, async (shop, _problems, context) => {
    const other = await openTab();
    context.after(() => other.page.close());
    await run(shop, other, (expected) =>
      Promise.all([shop.shows(expected), other.shows(expected)]),
    );
  });
}

twoTabTest(
  '"Empty cart" empties every tab and storage, and saving goes on',
  async (shop, other, bothShow) => {
    await shop.add('Aloe');
    await other.openCarePlan();
    await other.shows({ care: ['Aloe', 'Water every 3 weeks'] });
    assert.notDeepEqual(await storedKeys(shop), []);

    await shop.button('Empty cart').press('Enter');
    await bothShow(EMPTY_SHOP);
    await other.shows({ care: ['Add a plant to see how to look after it.'] });
    assert.equal(await shop.page.evaluate(() => document.activeElement.localName), 'shop-cart');
    await eventually(() => storedKeys(other), []);

    await other.add('Fern');
    await bothShow(ferns(1));
    await shop.page.reload();
    await bothShow(ferns(1));
  },
);

twoTabTest(
  'a paid order leaves the cart once, whatever follows in either tab',
  async (shop, other, bothShow) => {
    await shop.add('Fern');
    await bothShow(ferns(1));
    await shop.placeOrder.click();
    await bothShow(EMPTY_SHOP);
    await shop.shows({ status: ['Order placed: €22.90'] });
    await other.shows({ status: ['A demo: nothing is charged.'] });

    await other.add('Fern');
    await bothShow(ferns(1));
    await other.button('Empty cart').click();
    await bothShow(EMPTY_SHOP);
    await other.add('Fern');
    await bothShow(ferns(1));

    for (const [index, tab] of [other, shop].entries()) {
      await tab.page.reload();
      await tab.add('Fern');
      await bothShow(ferns(index + 2));
    }
  },
);

twoTabTest(
  'the viewed plants follow the other tab, and survive a reload',
  async (shop, other, bothShow) => {
    await shop.view('Fern');
    await bothShow({ recent: ['Fern'] });
    await other.view('Aloe');
    await bothShow({ recent: ['Aloe', 'Fern'] });
    await shop.page.reload();
    await bothShow({ recent: ['Aloe', 'Fern'] });
  },
);

twoTabTest(
  'the inspector says what is saved, and what came from the other tab',
  async (shop, other) => {
    const inspector = shop.page.locator('strux-inspector');
    const texts = async (selector) =>
      (await inspector.locator(selector).allTextContents()).map((text) => text.trim());
    await shop.page.locator('header #inspector').click();
    await eventually(() => texts('.node[data-name=Cart] .saved'), ['saved']);

    await shop.quickClick('#catalogue', '[aria-label="Add Fern"]');
    await other.shows(ferns(1));
    await inspector.locator('.change').first().waitFor();
    assert.deepEqual(await texts('.via'), []);
    await other.add('Fern');
    await eventually(async () => [...new Set(await texts('.via'))], ['from another tab']);

    await inspector.getByRole('tab', { name: 'State' }).click();
    await eventually(
      () => texts('.saving'),
      ['saved in localStorage: count, lines, subtotal', 'saved in localStorage: plants'],
    );
  },
);

shopTest(
  'with full storage the shop says so once, and works from memory',
  async (shop, problems) => {
    await shop.page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      };
    });
    await shop.add('Fern');
    await shop.add('Fern');
    await shop.shows(ferns(2));
    const [report, ...others] = problems.splice(0);
    assert.match(report, /Cart/);
    assert.deepEqual(others, []);
  },
);
