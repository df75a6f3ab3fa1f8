import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';
import { serve } from '../support/serve.js';

const [CART, BADGE, WIRING] = blocksOf('README.md', /^tsx?$/).map(({ code }) => code);

/** What the README leaves out, since it is each framework's own. */
const MOUNT_CART = `customElements.define('shop-cart', Cart);`;
const MOUNT_BADGE = `import { createRoot } from 'react-dom/client';
  createRoot(document.querySelector('#badge')).render(<Badge />);`;

/** Opens an empty page. `load` runs code there as a minified bundle of its own. */
async function open(context) {
  const server = await serve({
    files: { '/index.html': '<shop-cart></shop-cart><div id="badge"></div>' },
  });
  const browser = await launchChrome();
  context.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(server.origin);
  async function load(contents) {
    const stdin = { contents, loader: 'tsx', resolveDir: root };
    await page.addScriptTag({ content: await bundle('', { stdin, minify: true }), type: 'module' });
  }
  const badgeAt = (count) => page.getByText(`${count} in the cart`).waitFor();
  return { page, load, badgeAt };
}

test("the README's class follows its element, from another minified bundle", async (context) => {
  const { page, load, badgeAt } = await open(context);
  await load(CART + MOUNT_CART);
  await page.getByRole('button').click();
  await load(BADGE + MOUNT_BADGE);
  await badgeAt(1);
  await page.getByRole('button').click();
  await badgeAt(2);
});

test("the README's example works as three minified bundles, with the wiring loaded last", async (context) => {
  const { page, load, badgeAt } = await open(context);
  const plainBadge = BADGE.replace(
    /^Badge.takesStateWhen.*|^ {2}componentTakesState[^]*?^ {2}}/gm,
    '',
  );
  assert.doesNotMatch(plainBadge, /takesState/i);
  await load(CART + MOUNT_CART);
  await page.getByRole('button').click();
  await load(plainBadge + MOUNT_BADGE);
  await badgeAt(0);
  await load(WIRING);
  await badgeAt(1);
  await page.getByRole('button').click();
  await badgeAt(2);
  assert.equal(await page.locator('#badge').textContent(), '2 in the cart');

  await load(`import { emit } from 'strux/core'; emit('Catalogue', 'picked');`);
  await badgeAt(3);
});
