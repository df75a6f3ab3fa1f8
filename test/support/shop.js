/** Drives the demo's page the way a customer does, and reads what it shows. */
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';

const PATIENCE = 30_000;

/** Waits until `read` gives `expected`, and else fails with the difference. */
export async function eventually(read, expected) {
  const deadline = Date.now() + PATIENCE;
  let actual = await read();
  while (!isDeepStrictEqual(actual, expected) && Date.now() < deadline) {
    await pause(20);
    actual = await read();
  }
  assert.deepEqual(actual, expected);
}

/** Collects console errors and warnings, uncaught errors, and requests that leave the loopback. */
export function watchProblems(page, problems = []) {
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).hostname !== '127.0.0.1') problems.push(request.url());
  });
  return problems;
}

/** What a test can read: an element, and a selector within it or its shadow root. */
const PARTS = {
  inspectorButton: ['header', '#inspector:enabled'],
  badge: ['shop-badge', 'a'],
  cart: ['shop-cart', 'li, .empty'],
  plants: ['#catalogue', 'h3'],
  inCart: ['#catalogue', 'li:has(.in-cart) :is(h3, .in-cart)'],
  alert: ['#catalogue', '[role=alert]'],
  shipping: ['#shipping', 'p'],
  care: ['#care-plan', 'dt, dd, p'],
  recent: ['#recent', 'li, p'],
  checkout: ['shop-checkout', 'dd'],
  status: ['shop-checkout', '[role=status]'],
};

/** For each bundle, a part that is there only once it has run. */
const SIGNS = {
  shell: 'inspectorButton',
  catalogue: 'plants',
  cart: 'badge',
  shipping: 'shipping',
  recent: 'recent',
  checkout: 'checkout',
};

function readTexts([host, selector]) {
  const element = document.querySelector(host);
  const found = (element?.shadowRoot ?? element)?.querySelectorAll(selector) ?? [];
  return [...found].map(({ textContent }) => textContent.replace(/\s+/g, ' ').trim());
}

export function shopOn(page) {
  const checkoutFrame = () => page.mainFrame().childFrames()[0];
  const frameOf = (host) => (host === 'shop-checkout' ? checkoutFrame() : page);
  const button = (name) => page.getByRole('button', { name, exact: true });

  // Locators would do, but are slow to set up in each new page and frame.
  async function read(part) {
    try {
      return await frameOf(PARTS[part][0]).evaluate(readTexts, PARTS[part]);
    } catch (error) {
      // The frame may be still to come, or on its way to its page.
      return { error: error.message };
    }
  }

  return {
    page,
    checkoutFrame,
    button,
    placeOrder: page.frameLocator('#checkout').getByRole('button', { name: 'Place order' }),
    add: (name) => button(`Add ${name}`).click(),
    /** Opens a plant's close-up, and closes it again. */
    async view(name) {
      await button(name).click();
      await button('Close').click();
      await page.locator('dialog').waitFor({ state: 'detached' });
    },
    openCarePlan: () => page.getByRole('heading', { name: 'Care plan' }).click(),

    /** Clicks from a script, which spares the waits for animation frames that a pointer needs. */
    quickClick: (host, selector) =>
      frameOf(host).evaluate(
        ([host, selector]) => {
          const element = document.querySelector(host);
          (element.shadowRoot ?? element).querySelector(selector).click();
        },
        [host, selector],
      ),

    /** Waits until a bundle has run. */
    hasRun: (bundle) =>
      eventually(async () => ({ [bundle]: (await read(SIGNS[bundle])).length > 0 }), {
        [bundle]: true,
      }),

    /** Waits until each named part shows exactly these texts. */
    shows: (expected) =>
      eventually(async () => {
        const entries = Object.keys(expected).map(async (part) => [part, await read(part)]);
        return Object.fromEntries(await Promise.all(entries));
      }, expected),
  };
}

export const NOTHING_VIEWED = { recent: ['Open a plant for a closer look.'] };

export const EMPTY_SHOP = {
  badge: ['Cart 0'],
  cart: ['Nothing here yet Add a plant to get growing.'],
  inCart: [],
  alert: [],
  shipping: ['Free on orders from €60.00.'],
  checkout: ['€0.00', '€0.00', '€0.00'],
};
