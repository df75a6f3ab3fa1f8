/** How a team tests its part alone: its own bundle and contract, with no wiring and no other team. */
import assert from 'node:assert/strict';
import { after, afterEach, beforeEach, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { buildTeam } from '../../scripts/demo-server.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';
import { eventually, shopOn, watchProblems } from '../support/shop.js';

const [browser, [cart], tools] = await Promise.all([
  launchChrome(),
  buildTeam('cart'),
  // A full copy of Strux, so it also gives the team's guest an engine.
  bundle(`
    import { checkContracts } from 'strux/contracts';
    import { store } from 'strux/core';
    import { callMethod, setInputs } from 'strux/testing';
    import { Badge, Cart } from './demo/cart/contract.ts';

    checkContracts({ Badge, Cart }, { freeze: true });
    Object.assign(window, { callMethod, setInputs, store });`),
]);
const server = await serve({
  files: {
    '/index.html': `<!doctype html>
      <link rel="icon" href="data:," />
      <shop-badge></shop-badge>
      <shop-cart></shop-cart>
      <script type="module" src="/tools.js"></script>
      <script type="module" src="/cart.js"></script>`,
    '/tools.js': tools,
    '/cart.js': cart.code,
  },
});
after(() => Promise.all([browser.close(), server.close()]));

const page = await browser.newPage();
const problems = watchProblems(page);
const { shows } = shopOn(page);
beforeEach(() => page.goto(server.origin));
afterEach(() => assert.deepEqual(problems.splice(0), []));

const fern = { id: 'fern', name: 'Fern', image: 'data:,', price: 1800 };
const call = (...args) => page.evaluate((args) => callMethod(...args), args);
const published = () => page.evaluate(() => store.getState().Cart);

test('the badge shows the count that it is given', async () => {
  await page.evaluate(() => setInputs('Badge', { count: 3 }));
  await shows({ badge: ['Cart 3'] });
});

test('the badge pulses, unless the shopper prefers reduced motion', async () => {
  async function countPulses() {
    await callMethod('Badge', 'pulse');
    return document.querySelector('shop-badge').shadowRoot.getAnimations().length;
  }
  await page.emulateMedia({ reducedMotion: 'reduce' });
  assert.equal(await page.evaluate(countPulses), 0);
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  assert.equal(await page.evaluate(countPulses), 1);
});

test('the cart adds products, removes what was paid for, and publishes its totals', async () => {
  for (let times = 0; times < 3; times++) await call('Cart', 'add', fern);
  await shows({ cart: ['Fern €54.00 − 3 +'] });

  await call('Cart', 'removePaid', [{ product: fern, quantity: 2 }]);
  await eventually(published, {
    lines: [{ product: fern, quantity: 1 }],
    count: 1,
    subtotal: 1800,
  });
  // Without the wiring, nothing connects the two.
  await shows({ cart: ['Fern €18.00 − 1 +'], badge: ['Cart 0'] });
});

test("an input that the team's contract refuses is reported", async () => {
  await page.evaluate(() => setInputs('Badge', { count: 'three' }));
  await eventually(() => problems.length, 1);
  assert.match(problems.pop(), /Badge\.count breaks the contract of Badge/);
});
