import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP } from '../support/shop.js';

const { demo, page, problems, shop } = await setUpShop();

/** For each bundle that is held back, a promise and the function that lets it through. */
let gates;
await page.route('**/*.js', async (route) => {
  await gates.get(/(\w+)\.js$/.exec(route.request().url())[1])?.opened;
  await route.continue();
});

async function openWithout(bundles) {
  gates = new Map(bundles.map((bundle) => [bundle, {}]));
  for (const gate of gates.values()) gate.opened = new Promise((open) => (gate.open = open));
  await page.goto(demo.url, { waitUntil: 'commit' });
}

async function letIn(bundle) {
  gates.get(bundle).open();
  await shop.hasRun(bundle);
}

const permutations = (items) =>
  items.length
    ? items.flatMap((item, index) =>
        permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
      )
    : [[]];

// The page's four bundles come in every order, and the frame's takes each place among them in turn.
const orders = permutations(['shell', 'catalogue', 'cart', 'shipping']).map((order, index) =>
  order.toSpliced(index % 5, 0, 'checkout'),
);

const addCactus = () => shop.quickClick('#catalogue', '[aria-label="Add Cactus"]');

/** What the shop shows for up to four cacti. From five on, shipping would be free. */
const withCacti = (count) => ({
  badge: [`Cart ${count}`],
  cart: [`Cactus €${count * 12}.00 − ${count} +`],
  inCart: ['Cactus', `${count} in cart`],
  shipping: [`Add €${60 - count * 12}.00 more for free shipping.`],
  checkout: [`€${count * 12}.00`, '€4.90', `€${count * 12 + 4}.90`],
});

for (const order of orders) {
  test(`every click counts once when the bundles arrive as ${order.join(', ')}`, async () => {
    await openWithout(order);
    for (const bundle of order) {
      await letIn(bundle);
      if (bundle === 'catalogue') for (let click = 0; click < 3; click++) await addCactus();
    }
    // Nothing has been clicked since, so whatever came after the catalogue has had to catch up.
    await shop.shows(withCacti(3));

    await shop.quickClick('shop-cart', '[aria-label="One Cactus fewer"]');
    await shop.shows(withCacti(2));
    await addCactus();
    await shop.shows(withCacti(3));
    await shop.quickClick('shop-checkout', 'button');
    await shop.shows({ ...EMPTY_SHOP, status: ['Order placed: €40.90'] });
    assert.deepEqual(problems.splice(0), []);
  });
}

test('no team hears another until the wiring arrives, and then all catch up', async () => {
  await openWithout(['shell']);
  for (const bundle of ['catalogue', 'cart', 'shipping', 'checkout']) {
    await shop.hasRun(bundle);
  }
  await shop.add('Fern');
  await shop.openCarePlan();
  await shop.shows({ ...EMPTY_SHOP, checkout: ['€0.00', '…', '€0.00'], care: [] });

  await letIn('shell');
  await shop.shows({
    badge: ['Cart 1'],
    care: ['Fern', 'Water twice a week'],
    checkout: ['€18.00', '€4.90', '€22.90'],
  });
  assert.deepEqual(problems.splice(0), []);
});
