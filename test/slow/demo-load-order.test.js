import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { permutations } from '../support/permutations.js';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP, NOTHING_VIEWED } from '../support/shop.js';

const { demo, page, problems, shop, emptyStorage, openTab } = await setUpShop();

/** For each bundle that is held back, a promise and the function that lets it through. */
let gates;
await page.route('**/*.js', async (route) => {
  await gates.get(/(\w+)\.js$/.exec(route.request().url())[1])?.opened;
  await route.continue();
});

function holdBack(bundles) {
  gates = new Map(bundles.map((bundle) => [bundle, {}]));
  for (const gate of gates.values()) gate.opened = new Promise((open) => (gate.open = open));
}

async function openWithout(bundles) {
  await emptyStorage();
  holdBack(bundles);
  await page.goto(demo.url, { waitUntil: 'commit' });
}

async function letIn(bundle) {
  gates.get(bundle).open();
  await shop.hasRun(bundle);
}

// The four bundles of a purchase come in every order, and the frame's takes each place among them in turn.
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

for (const [late, guests] of [
  ['engine', ['shell', 'catalogue', 'cart', 'shipping', 'recent']],
  ['frame', ['checkout']],
]) {
  test(`guests that arrive before ${late}.js wait for its engine`, async () => {
    const arrivals = guests.map((guest) =>
      page.waitForEvent('requestfinished', (request) => request.url().endsWith(`/${guest}.js`)),
    );
    await openWithout([late]);
    await Promise.all(arrivals);
    gates.get(late).open();

    await shop.hasRun('catalogue');
    await addCactus();
    await shop.shows({ ...withCacti(1), ...NOTHING_VIEWED });
    assert.deepEqual(problems.splice(0), []);
  });
}

// The viewed plants have no part in a purchase, so only the bundles that they depend on take turns.
for (const order of permutations(['shell', 'catalogue', 'recent'])) {
  test(`saved views return, and early ones are gone, when the bundles arrive as ${order.join(', ')}`, async () => {
    await openWithout([]);
    for (const bundle of order) await shop.hasRun(bundle);
    await shop.shows(NOTHING_VIEWED);
    await shop.view('Aloe');
    await shop.shows({ recent: ['Aloe'] });

    holdBack(order);
    await page.reload({ waitUntil: 'commit' });
    for (const bundle of order) {
      await letIn(bundle);
      if (bundle === 'catalogue') await shop.view('Fern');
    }
    await shop.view('Pilea');
    const wasHeard = order.at(-1) === 'catalogue';
    await shop.shows({ recent: wasHeard ? ['Pilea', 'Fern', 'Aloe'] : ['Pilea', 'Aloe'] });
    assert.deepEqual(problems.splice(0), []);
  });
}

test('an order that is placed before the cart has loaded leaves the saved cart once', async () => {
  await openWithout([]);
  await shop.hasRun('catalogue');
  for (let click = 0; click < 2; click++) await addCactus();
  await shop.shows(withCacti(2));

  holdBack(['cart']);
  await page.reload({ waitUntil: 'commit' });
  await shop.shows({ checkout: withCacti(2).checkout, inCart: withCacti(2).inCart, cart: [] });
  await shop.quickClick('shop-checkout', 'button');
  await page.waitForFunction(() => document[Symbol.for('strux')].getSlice('Checkout')?.order);
  await addCactus();
  await letIn('cart');
  await shop.shows(withCacti(1));
  await page.reload();
  await shop.shows(withCacti(1));
  assert.deepEqual(problems.splice(0), []);
});

describe('beside a second tab', () => {
  let other;
  before(async () => {
    await openWithout([]);
    other = await openTab();
  });
  after(() => other.page.close());

  const addInOther = () => other.quickClick('#catalogue', '[aria-label="Add Cactus"]');
  const bothShow = (expected) => Promise.all([shop.shows(expected), other.shows(expected)]);

  for (const order of orders) {
    test(`the cart survives a reload in which the bundles arrive as ${order.join(', ')}`, async () => {
      // The order that this tab has paid must not be applied to what is added afterwards.
      await addInOther();
      await bothShow(withCacti(1));
      await shop.quickClick('shop-checkout', 'button');
      await bothShow(EMPTY_SHOP);
      for (let click = 0; click < 2; click++) await addInOther();
      await bothShow(withCacti(2));

      holdBack(order);
      await page.reload({ waitUntil: 'commit' });
      for (const bundle of order) {
        await letIn(bundle);
        if (bundle === 'catalogue') await addCactus();
      }
      await bothShow(withCacti(3));

      await shop.quickClick('shop-cart', '.clear');
      await bothShow(EMPTY_SHOP);
      assert.deepEqual(problems.splice(0), []);
    });
  }
});
