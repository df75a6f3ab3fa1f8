/** The inspector in the built demo, where it is the last of several bundles to load. */
import assert from 'node:assert/strict';
import axe from 'axe-core';
import { bundle } from '../support/bundle.js';
import { setUpShop } from '../support/shop-test.js';
import { eventually } from '../support/shop.js';

const { page, shop, shopTest } = await setUpShop();
const panel = page.locator('strux-inspector');

/** Another team's bundle, with its own copies of Strux, Lit and the devtools. */
const secondCopy = await bundle(
  `import { observe, publish, wire } from 'strux/core';
   import { mountInspector } from 'strux/devtools';
   Object.assign(window, { mountInspector, observe, publish, wire });`,
  { format: 'iife' },
);

const texts = async (selector) =>
  (await panel.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
const shows = (selector, expected) => eventually(() => texts(selector), expected);

function inspectorTest(title, run, options) {
  async function openAndRun() {
    await shop.hasRun('shell');
    // The frame's first words would otherwise race into the timeline.
    await page.waitForFunction(() => document[Symbol.for('strux')].store.getState().Checkout);
    await shop.quickClick('header', '#inspector:enabled');
    await eventually(async () => (await texts('.node')).length > 0, true);
    await run();
  }
  shopTest(title, openAndRun, options);
}

inspectorTest("it shows every team's wiring, and follows a click", async () => {
  await shows('.node.linked .name', ['Cart', 'Checkout', 'Shipping']);
  await shows('.node.linked .status', ['linked, sent', 'linked, received', 'linked, sent']);
  await shows('.node.absent .name', ['CarePlan']);
  // The long label of the checkout's rule is wrapped, so that the whole graph is in view.
  assert.ok((await texts('.edge text')).includes('(if, map)'));
  const graph = await panel.locator('.graph').boundingBox();
  for (const node of await panel.locator('.node').all()) {
    const { x, width } = await node.boundingBox();
    assert.ok(x >= graph.x && x + width <= graph.x + graph.width);
  }

  await shop.add('Fern');
  await shows('.change[data-depth="0"] .source', ['Catalogue']);
  await shows('.change[data-depth="1"] .source', ['Cart']);
  await shows('.change[data-depth="1"] .difference:has-text("count:")', ['count: 0 → 1']);
  await shows('.change[data-depth="1"] .no-observer', ['no live observer CarePlan']);

  await shop.openCarePlan();
  await shows('.node.absent .name', []);
  await shop.view('Fern');
  await shows('.change[data-depth="1"] .source', ['Recent', 'Cart']);
  await panel.getByRole('tab', { name: 'Problems' }).click();
  await shows('.problem .chip', ['info: cycle']);
});

inspectorTest('a pointer pans, zooms, picks and resizes', async () => {
  const badge = panel.locator('.node[data-name=Badge] rect');
  const before = await badge.boundingBox();
  const [x, y] = [before.x + 20, before.y + 10];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 50, y, { steps: 2 });
  await page.mouse.up();
  // The outline of a box grows under the pointer, so its edge is not exactly 50 pixels on.
  await eventually(async () => Math.abs(before.x - 50 - (await badge.boundingBox()).x) < 2, true);
  assert.equal(await panel.getByRole('searchbox').inputValue(), '');

  await page.mouse.wheel(0, -200);
  await eventually(async () => (await badge.boundingBox()).width > before.width * 1.2, true);
  await badge.click({ position: { x: 8, y: 8 } });
  await shows('.node .name', ['Badge', 'Cart']);

  await panel.getByRole('separator').hover();
  await page.mouse.down();
  await page.mouse.move(300, 200);
  await page.mouse.up();
  await eventually(async () => (await panel.locator('section').boundingBox()).height, 600);
});

inspectorTest('the keyboard reaches all of it', async () => {
  const { keyboard } = page;
  const focused = () =>
    panel.evaluate(({ shadowRoot: { activeElement } }) =>
      (activeElement.ariaLabel ?? activeElement.textContent).trim().split(/\s/, 1).join(),
    );
  await shop.add('Fern');
  await panel.locator('.change[data-depth="2"]').first().waitFor();

  await panel.getByRole('separator').focus();
  const stops = [];
  while (stops.length < 11) {
    await keyboard.press('Tab');
    stops.push(await focused());
  }
  // The second `Pause` is the button. The first is the scrolling panel that starts with it.
  assert.deepEqual(
    stops,
    'Strux Filter Graph Zoom Zoom Fit Timeline Pause Pause Clear Catalogue'.split(' '),
  );
  await keyboard.press('Enter');
  await shows('.change tr:has(td)', ['Cart add → add() (answers) delivered']);

  await panel.getByRole('searchbox').focus();
  await keyboard.type('badge');
  await shows('.node .name', ['Badge', 'Cart']);
  await keyboard.press('Escape');
  await keyboard.press('Escape');
  await shows('[aria-expanded=false]', ['Strux inspector']);
  await keyboard.press('Enter');
  await shows('[aria-expanded=true]', ['Strux inspector']);
});

inspectorTest("the page's end scrolls clear of the panel", async () => {
  const bottom = await page.evaluate(() => {
    scrollTo({ top: 1e6, behavior: 'instant' });
    return document.querySelector('main').getBoundingClientRect().bottom;
  });
  assert.ok(bottom <= (await panel.locator('section').boundingBox()).y + 1);
});

inspectorTest('a second copy takes over from the first', async () => {
  await page.evaluate(secondCopy);
  await page.evaluate(() => void (window.unmount = mountInspector()));
  assert.equal(await panel.count(), 1);
  await shop.add('Fern');
  await shows('.change[data-depth="0"] .source', ['Catalogue']);
  await page.evaluate(() => unmount());
  assert.equal(await panel.count(), 0);
});

inspectorTest(
  'after 10,000 changes among 200 more components, it and the shop still answer',
  async () => {
    await page.evaluate(secondCopy);
    await page.evaluate(() => {
      for (let index = 0; index < 200; index++) {
        const rules = { [`Part${(index * 7 + 1) % 200}`]: { n: true }, Part0: { n: true } };
        observe(rules, () => {}, { name: `Part${index}` });
      }
      for (let n = 0; n < 10_000; n++) publish(`Part${n % 200}`, { n });
    });
    await shows('.toolbar span', ['10,000 changes. The last 500 are kept.']);
    assert.equal(await panel.locator('.change').count(), 500);
    assert.equal(await panel.locator('.node[data-name^=Part]').count(), 200);

    await panel.locator('input').fill('Part8');
    await shows('.node .name', ['Part0', 'Part1', 'Part8', 'Part57']);
    await shop.add('Fern');
    await shop.shows({ badge: ['Cart 1'] });
  },
);

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  inspectorTest(
    `${width} pixels wide in ${colorScheme} colours, each view fits and passes axe-core`,
    async () => {
      await page.evaluate(axe.source);
      await page.evaluate(secondCopy);
      await page.evaluate(() => {
        window.reportError = () => {};
        const total = () => null.throws;
        observe({ Stock: { left: true, price: () => false, total } }, () => {}, { name: 'Shelf' });
        wire({ Bagde: { Stock: { left: true } } });
        publish('Stock', { left: [1], price: 2, total: 3 });
      });
      await shows('.count', ['1 to fix']);
      await panel.locator('.change summary').first().click();

      async function assertAccessible() {
        const { violations, passes } = await page.evaluate(() => axe.run('strux-inspector'));
        const faults = violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]);
        assert.deepEqual(faults, []);
        assert.ok(passes.some(({ id }) => id === 'color-contrast'));
      }

      for (const name of ['Timeline', 'State', 'Rules', 'Problems']) {
        await panel.locator(`#${name}`).click();
        await assertAccessible();
        const overflowing = await panel
          .locator('section, #view, [role=tablist]')
          .evaluateAll(
            (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length,
          );
        assert.equal(overflowing, 0, name);
      }
      await panel.locator('.toggle').click();
      await assertAccessible();
    },
    { colorScheme, width },
  );
}
