import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';
import { serve } from '../support/serve.js';

/** What the README leaves out, since it is each framework's own. */
const MOUNTS = [
  `import { createRoot } from 'react-dom/client';
  createRoot(document.querySelector('#cart')).render(<Cart />);`,
  `customElements.define('shop-badge', Badge);`,
  '',
];

test("the README's example works as three minified bundles, with the wiring loaded last", async (context) => {
  const [cart, badge, wiring] = await Promise.all(
    blocksOf('README.md', /^tsx?$/).map(({ code }, at) =>
      bundle('', {
        stdin: { contents: code + MOUNTS[at], loader: 'tsx', resolveDir: root },
        minify: true,
      }),
    ),
  );
  const server = await serve({
    files: { '/index.html': '<div id="cart"></div><shop-badge></shop-badge>' },
  });
  const browser = await launchChrome();
  context.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  const load = (content) => page.addScriptTag({ content, type: 'module' });
  const badgeAt = (count) => page.getByText(`${count} in the cart`).waitFor();

  await page.goto(server.origin);
  await load(cart);
  await page.getByRole('button').click();
  await load(badge);
  await badgeAt(0);
  await load(wiring);
  await badgeAt(1);
  await page.getByRole('button').click();
  await badgeAt(2);
  assert.equal(
    await page.locator('shop-badge').evaluate(({ shadowRoot }) => shadowRoot.textContent),
    '2 in the cart',
  );
});
