/** The single-file components of docs/vue.md, as they are printed, under the real compiler. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compileScript, parse } from 'vue/compiler-sfc';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf, blocksUnder } from '../support/docs.js';

/** Opens a page that runs `setup`, and then mounts the component in `code`. */
async function open(context, code, setup) {
  const options = { id: 'example', inlineTemplate: true, genDefaultAs: 'Example' };
  const script = await bundle(
    `${compileScript(parse(code).descriptor, options).content}
    import { createApp } from 'vue';
    ${setup}
    createApp(Example).mount(document.body);`,
    { format: 'iife' },
  );
  const browser = await launchChrome();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: script });
  return page;
}

test('the cart replies to one request, and refuses the next', async (context) => {
  const [{ code }] = blocksOf('docs/vue.md', /^vue$/);
  const page = await open(
    context,
    code,
    `import { request, wire } from 'strux/core';
    wire({ Cart: { Catalogue: { add: { answer: 'add' } } } });
    window.add = (plant) => request('Catalogue', 'add', plant).catch(({ cause }) => cause.message);`,
  );
  const replies = await page.evaluate(() => Promise.all([add('fern'), add('fern')]));
  assert.deepEqual(replies, [1, 'It is in the cart already.']);
  assert.equal(await page.getByRole('paragraph').textContent(), 'Cart: fern');
});

test('the city field shows an address from elsewhere, and still publishes', async (context) => {
  const [{ code }] = blocksUnder('docs/vue.md', 'Holding a nested value', /^vue$/);
  const page = await open(
    context,
    code,
    `import { publish, store } from 'strux/core';
    window.move = (city) => publish('Checkout', { address: { city } });
    window.read = () => store.getState().Checkout;`,
  );
  await page.evaluate(() => move('Oslo'));
  assert.equal(await page.getByLabel('City').inputValue(), 'Oslo');
  await page.getByLabel('City').fill('Rome');
  assert.deepEqual(await page.evaluate(() => read()), { address: { city: 'Rome' } });
});
