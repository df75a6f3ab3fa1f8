/** The single-file component of docs/vue.md, as it is printed, under the real compiler. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compileScript, parse } from 'vue/compiler-sfc';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';

test('the cart replies to one request, and refuses the next', async (context) => {
  const [{ code }] = blocksOf('docs/vue.md', /^vue$/);
  const options = { id: 'cart', inlineTemplate: true, genDefaultAs: 'Cart' };
  const script = await bundle(
    `${compileScript(parse(code).descriptor, options).content}
    import { createApp } from 'vue';
    import { request, wire } from 'strux/core';
    wire({ Cart: { Catalogue: { add: { answer: true } } } });
    window.add = (plant) => request('Catalogue', 'add', plant).catch(({ cause }) => cause.message);
    createApp(Cart).mount(document.body);`,
    { format: 'iife' },
  );
  const browser = await launchChrome();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: script });
  const replies = await page.evaluate(() => Promise.all([add('fern'), add('fern')]));
  assert.deepEqual(replies, [1, 'It is in the cart already.']);
  assert.equal(await page.getByRole('paragraph').textContent(), 'Cart: fern');
});
