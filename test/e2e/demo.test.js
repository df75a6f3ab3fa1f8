import assert from 'node:assert/strict';
import axe from 'axe-core';
import { bundle } from '../support/bundle.js';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP, eventually, NOTHING_VIEWED } from '../support/shop.js';

const { demo, shopTest } = await setUpShop();

const timesFetched = (page, file) =>
  page.evaluate((url) => performance.getEntriesByName(url).length, demo.url + file);
const readStore = (frame) => frame.evaluate(() => document[Symbol.for('strux')].store.getState());

shopTest('React and Lit update each other, and the other parts follow', async (shop) => {
  await shop.add('Pilea');
  await shop.add('Pilea');
  await shop.add('Aloe');
  await shop.shows({
    badge: ['Cart 3'],
    cart: ['Pilea €28.00 − 2 +', 'Aloe €9.50 − 1 +'],
    inCart: ['Pilea', '2 in cart', 'Aloe', '1 in cart'],
    shipping: ['Add €22.50 more for free shipping.'],
    checkout: ['€37.50', '€4.90', '€42.40'],
  });

  await shop.button('One Aloe fewer').click();
  await shop.button('One Pilea more').click();
  await shop.shows({ badge: ['Cart 3'], inCart: ['Pilea', '3 in cart'] });

  // The aloe must not come back with it.
  await shop.add('Fern');
  await shop.shows({
    cart: ['Pilea €42.00 − 3 +', 'Fern €18.00 − 1 +'],
    shipping: ['Your plants travel for free.'],
    checkout: ['€60.00', '€0.00', '€60.00'],
  });
});

shopTest('clicks that land in one update all count', async (shop) => {
  await shop.button('Add Cactus').evaluate((button) => {
    for (let click = 0; click < 25; click++) button.click();
  });
  await shop.shows({ badge: ['Cart 25'], inCart: ['Cactus', '25 in cart'] });
});

shopTest('the filter narrows the list through hooks', async (shop) => {
  await shop.add('Fern');
  await shop.button('For sun').click();
  await shop.shows({ plants: ['Cactus', 'Rubber fig', 'Aloe'], inCart: [] });
  await shop.button('For shade').click();
  await shop.shows({ plants: ['Pilea', 'Snake plant', 'Fern'], inCart: ['Fern', '1 in cart'] });
});

shopTest('the care plan loads on a click, knows the cart, and follows it', async (shop) => {
  await shop.add('Cactus');
  await shop.shows({ badge: ['Cart 1'] });
  assert.equal(await timesFetched(shop.page, 'care.js'), 0);

  await shop.openCarePlan();
  await shop.shows({ care: ['Cactus', 'Water once a month'] });
  assert.equal(await timesFetched(shop.page, 'care.js'), 1);

  await shop.button('One Cactus fewer').click();
  await shop.shows({ care: ['Add a plant to see how to look after it.'] });
});

shopTest('Vue lists the last four plants that were opened, once each', async (shop) => {
  await shop.add('Aloe');
  await shop.shows({ badge: ['Cart 1'], ...NOTHING_VIEWED });

  for (const name of ['Fern', 'Pilea', 'Fern']) await shop.view(name);
  await shop.shows({ recent: ['Fern', 'Pilea'] });
  for (const name of ['Aloe', 'Cactus', 'Rubber fig']) await shop.view(name);
  await shop.shows({ recent: ['Rubber fig', 'Cactus', 'Aloe', 'Fern'], badge: ['Cart 1'] });
});

shopTest("a click on a plant's picture opens it too", async (shop) => {
  const { x, y, width, height } = await shop.page.locator('.plants img').first().boundingBox();
  await shop.page.mouse.click(x + width / 2, y + height / 2);
  await shop.page.getByRole('dialog', { name: 'Pilea' }).waitFor();
  await shop.shows({ recent: ['Pilea'] });
});

shopTest('the Inspector button loads the inspector, and removes it again', async (shop) => {
  const toggle = shop.page.locator('header #inspector');
  const inspector = shop.page.locator('strux-inspector');
  assert.equal(await timesFetched(shop.page, 'inspector.js'), 0);

  await toggle.click();
  await inspector.getByText('Shipping').filter({ visible: true }).first().waitFor();
  assert.equal(await toggle.getAttribute('aria-pressed'), 'true');

  await toggle.click();
  await inspector.waitFor({ state: 'detached' });
  assert.equal(await toggle.getAttribute('aria-pressed'), 'false');
});

shopTest('diagnose() has only information, for the page and for the frame', async (shop) => {
  const devtools = await bundle(
    "import { diagnose } from 'strux/devtools'; window.diagnose = diagnose;",
    { format: 'iife' },
  );
  const frames = shop.page.frames();
  for (const frame of frames) await frame.evaluate(devtools);
  const findings = () =>
    Promise.all(
      frames.map((frame) =>
        frame.evaluate(() => [...new Set(diagnose().map((it) => `${it.severity}: ${it.code}`))]),
      ),
    );
  // The care plan is wired, but yet to load, and no plant has been viewed.
  assert.deepEqual(await findings(), [
    ['info: unknown-key', 'info: unknown-observer', 'info: cycle'],
    [],
  ]);

  await shop.view('Fern');
  await shop.add('Fern');
  await shop.openCarePlan();
  await shop.shows({
    care: ['Fern', 'Water twice a week'],
    checkout: ['€18.00', '€4.90', '€22.90'],
  });
  await shop.placeOrder.click();
  await shop.shows(EMPTY_SHOP);
  assert.deepEqual(await findings(), [['info: cycle'], []]);
});

shopTest(
  'with every part loaded, the page and the frame have fetched one engine each',
  async (shop) => {
    await shop.openCarePlan();
    await shop.quickClick('header', '#inspector');
    await shop.shows({ care: ['Add a plant to see how to look after it.'] });
    await shop.page.locator('strux-inspector').waitFor({ state: 'attached' });

    async function scriptsOf(frame) {
      const paths = await frame.evaluate(() =>
        performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
      );
      const chunks = Object.values(demo.outputs)
        .flat()
        .filter(({ type, fileName }) => type === 'chunk' && paths.includes(`/${fileName}`));
      const engines = chunks.filter(({ moduleIds }) =>
        moduleIds.some((id) => id.includes('/core/engine/')),
      );
      return { bundles: chunks.length, engines: engines.length };
    }
    assert.deepEqual(await scriptsOf(shop.page), { bundles: 8, engines: 1 });
    assert.deepEqual(await scriptsOf(shop.checkoutFrame()), { bundles: 2, engines: 1 });
  },
);

shopTest('without its engine the page says so, and each guest says why', async (shop, problems) => {
  await shop.page.route('**/engine.js', (route) => route.abort());
  await shop.page.reload();
  await shop.page.getByRole('alert').waitFor();
  await eventually(() => problems.filter((each) => each.includes('found no engine')).length, 5);
  for (const problem of problems.splice(0)) assert.match(problem, /Failed to load|found no engine/);
});

shopTest('a part that fails to load says so, and the shop goes on', async (shop, problems) => {
  await shop.page.route('**/care.js', (route) => route.abort());
  await shop.openCarePlan();
  await shop.page.getByRole('alert').waitFor();
  await shop.add('Fern');
  await shop.shows({ badge: ['Cart 1'] });
  for (const problem of problems.splice(0)) assert.match(problem, /Failed to (load|fetch)/);
});

shopTest('the checkout has its own origin, and sees only the names sent to it', async (shop) => {
  await shop.add('Fern');
  await shop.shows({ checkout: ['€18.00', '€4.90', '€22.90'] });
  const frame = shop.checkoutFrame();
  assert.notEqual(new URL(frame.url()).origin, new URL(demo.url).origin);
  assert.deepEqual(Object.keys(await readStore(frame)).sort(), ['Cart', 'Checkout', 'Shipping']);
});

/** Makes an order travel slowly: between `hold()` and `release()`, the page's messages wait. */
function installMessageGate() {
  window.hold = () => (window.held = []);
  window.release = () => {
    const events = window.held;
    window.held = undefined;
    for (const { data, origin, source } of events) {
      dispatchEvent(new MessageEvent('message', { data, origin, source }));
    }
  };
  addEventListener('message', (event) => {
    if (window.held?.push(event)) event.stopImmediatePropagation();
  });
}

shopTest('a double click orders once, and what was added meanwhile stays', async (shop) => {
  const gate = await shop.page.addInitScript(installMessageGate);
  await shop.page.reload();
  await gate.dispose();
  await shop.add('Fern');
  await shop.shows({ checkout: ['€18.00', '€4.90', '€22.90'] });

  await shop.page.evaluate(() => hold());
  await shop.placeOrder.dblclick();
  await shop.add('Fern');
  await shop.shows({ badge: ['Cart 2'], checkout: ['€36.00', '€4.90', '€40.90'] });
  await shop.page.waitForFunction(() => held.length);
  await shop.page.evaluate(() => release());

  await shop.shows({ cart: ['Fern €18.00 − 1 +'], checkout: ['€18.00', '€4.90', '€22.90'] });
});

shopTest('a reloaded checkout catches up, and neither repeats nor loses an order', async (shop) => {
  const oneFern = { cart: ['Fern €18.00 − 1 +'], checkout: ['€18.00', '€4.90', '€22.90'] };
  const ordered = { ...EMPTY_SHOP, status: ['Order placed: €22.90'] };
  await shop.add('Fern');
  await shop.shows(oneFern);
  await shop.placeOrder.click();
  await shop.shows(ordered);

  await shop.add('Fern');
  await shop.checkoutFrame().goto(shop.checkoutFrame().url());
  await eventually(async () => (await readStore(shop.page)).Checkout, { order: null });
  await shop.shows(oneFern);

  await shop.placeOrder.click();
  await shop.shows(ordered);
});

shopTest('two equal orders in a row each empty the cart', async (shop) => {
  for (let order = 0; order < 2; order++) {
    await shop.add('Fern');
    await shop.shows({ checkout: ['€18.00', '€4.90', '€22.90'] });
    await shop.placeOrder.click();
    await shop.shows({ ...EMPTY_SHOP, status: ['Order placed: €22.90'] });
  }
});

shopTest('an order is not applied again when the link or the cart comes back', async (shop) => {
  await shop.add('Fern');
  await shop.shows({ checkout: ['€18.00', '€4.90', '€22.90'] });
  await shop.placeOrder.click();
  await shop.shows(EMPTY_SHOP);
  await shop.add('Fern');

  // As on a return from the back-forward cache, after which the frame sends its state again.
  const fire = (type) => dispatchEvent(new PageTransitionEvent(type, { persisted: true }));
  for (const type of ['pagehide', 'pageshow']) {
    for (const frame of shop.page.frames()) await frame.evaluate(fire, type);
  }
  await shop.page.locator('shop-cart').evaluate((cart) => cart.parentNode.append(cart));
  await shop.add('Aloe');
  await shop.shows({
    cart: ['Fern €18.00 − 1 +', 'Aloe €9.50 − 1 +'],
    checkout: ['€27.50', '€4.90', '€32.40'],
  });
});

shopTest('a whole purchase works by keyboard', async (shop) => {
  const { keyboard } = shop.page;
  const hasFocus = (element) => element.matches(':focus-visible');
  async function tabTo(locator) {
    for (let presses = 0; !(await locator.evaluate(hasFocus)); presses++) {
      assert.ok(presses < 20, `Tab does not reach ${locator}`);
      await keyboard.press('Tab');
    }
  }

  await tabTo(shop.button('Pilea'));
  await keyboard.press('Enter');
  await shop.shows({ recent: ['Pilea'] });
  assert.ok(await shop.button('Close').evaluate(hasFocus));
  await keyboard.press('Escape');
  await eventually(() => shop.button('Pilea').evaluate(hasFocus), true);

  await tabTo(shop.button('Add Pilea'));
  await keyboard.press('Enter');
  await tabTo(shop.button('Add Cactus'));
  await keyboard.press('Space');
  await tabTo(shop.button('One Pilea fewer'));
  await keyboard.press('Enter');
  await shop.shows({ cart: ['Cactus €12.00 − 1 +'], checkout: ['€12.00', '€4.90', '€16.90'] });
  assert.equal(await shop.page.evaluate(() => document.activeElement.localName), 'shop-cart');

  await tabTo(shop.placeOrder);
  await keyboard.press('Enter');
  await shop.shows({ ...EMPTY_SHOP, status: ['Order placed: €16.90'] });
  await tabTo(shop.page.locator('summary'));
  await keyboard.press('Enter');
  await shop.shows({ care: ['Add a plant to see how to look after it.'] });
});

async function assertAccessible(page) {
  const results = await page.evaluate(() => axe.run());
  const selectors = ({ nodes }) => nodes.map(({ target }) => target.join(' '));
  assert.deepEqual(
    results.violations.map((violation) => [violation.id, selectors(violation)]),
    [],
  );
  const contrast = results.passes.find(({ id }) => id === 'color-contrast');
  assert.ok(
    selectors(contrast).some((selector) => selector.startsWith('#checkout ')),
    'axe-core has not looked inside the frame',
  );
}

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 320],
]) {
  shopTest(
    `${width} pixels wide in ${colorScheme} colours, it fits and passes axe-core, empty and full`,
    async (shop) => {
      const { page } = shop;
      for (const frame of page.frames()) {
        await frame.evaluate(
          `${axe.source}; axe.configure({ allowedOrigins: ['<unsafe_all_origins>'] })`,
        );
      }
      await assertAccessible(page);

      for (const name of ['Fern', 'Rubber fig', 'Aloe']) await shop.view(name);
      await shop.button('Snake plant').click();
      assert.deepEqual((await page.evaluate(() => axe.run('dialog'))).violations, []);
      await shop.button('Close').click();

      await shop.add('Snake plant');
      await shop.openCarePlan();
      await shop.shows({
        care: ['Snake plant', 'Water every 3 weeks'],
        recent: ['Snake plant', 'Aloe', 'Rubber fig', 'Fern'],
        checkout: ['€22.00', '€4.90', '€26.90'],
      });
      // Otherwise axe-core cannot tell the colours behind what the sticky header covers.
      await page.evaluate(() => scrollTo(0, 0));
      await assertAccessible(page);

      const overflow = () => {
        const { scrollWidth, clientWidth, scrollHeight, clientHeight } = document.documentElement;
        return { sideways: scrollWidth > clientWidth, down: scrollHeight > clientHeight };
      };
      assert.equal((await page.evaluate(overflow)).sideways, false);
      await shop.placeOrder.click();
      await shop.shows({ status: ['Order placed: €26.90'] });
      assert.deepEqual(await shop.checkoutFrame().evaluate(overflow), {
        sideways: false,
        down: false,
      });
    },
    { colorScheme, width },
  );
}
