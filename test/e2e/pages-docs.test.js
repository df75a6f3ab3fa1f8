/** The examples of the pages on methods, rules, Lit and testing that claim a result, run as they are printed. */
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';

let browser;
before(async () => (browser = await launchChrome()));
after(() => browser.close());

/** The first example of a page that has `word` in it. */
const example = (name, word) =>
  blocksOf(`docs/${name}.md`, /^tsx?$/).find(({ code }) => code.includes(word)).code;

/** Runs each script in turn on a new page, as a bundle of its own. Core's exports are globals there. */
async function run(context, ...scripts) {
  const page = await browser.newPage();
  context.after(() => page.close());
  const core = `import * as core from 'strux/core'; Object.assign(window, core);`;
  for (const contents of [core, ...scripts]) {
    const code = await bundle('', { stdin: { contents, loader: 'tsx', resolveDir: root } });
    await page.evaluate(async (code) => {
      await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
    }, code);
  }
  return page;
}

const CART = example('methods', 'class Cart');

test("the wiring reaches both of the cart's methods", async (context) => {
  const page = await run(context, CART, example('methods', "call: 'removePaid'"));
  const found = await page.evaluate(async () => {
    const cart = document.body.appendChild(document.createElement('shop-cart'));
    const replies = await Promise.all(
      ['fern', 'aloe'].map((plant) => request('Catalogue', 'add', plant)),
    );
    for (const order of [null, { lines: ['fern'] }]) publish('Checkout', { order });
    return [replies, cart.state.lines];
  });
  assert.deepEqual(found, [[1, 2], ['aloe']]);
});

test('the React class replies with its committed state', async (context) => {
  const mount = `import { createRoot } from 'react-dom/client';
    createRoot(document.body.appendChild(document.createElement('div'))).render(<Cart />);`;
  const cart = example('methods', 'async add') + mount;
  const page = await run(context, cart, example('methods', "call: 'removePaid'"));
  const replies = await page.evaluate(async () => [
    await request('Catalogue', 'add', 'fern'),
    await request('Catalogue', 'add', 'aloe'),
  ]);
  assert.deepEqual(replies, [1, 2]);
});

test("the team's own test passes on the cart, with no wiring", async (context) => {
  const page = await run(context, CART, example('methods', 'callMethod'));
  const lines = await page.locator('shop-cart').evaluate(({ state }) => state.lines);
  assert.deepEqual(lines, ['aloe', 'fern']);
});

test('the validator ends the exchange at the last page', async (context) => {
  const page = await run(context, example('rules', 'Pager'));
  const state = await page.evaluate(() => (publish('Pager', { page: 12 }), store.getState()));
  assert.deepEqual(state, { Pager: { page: 9 } });
});

test('an updater in connectedCallback builds on the shared value', async (context) => {
  const define = `customElements.define('shop-visits', Visits);`;
  const page = await run(context, example('lit', 'class Visits') + define);
  const state = await page.evaluate(async () => {
    publish('Visits', { count: 4 });
    await document.body.appendChild(document.createElement('shop-visits')).updateComplete;
    return store.getState();
  });
  assert.deepEqual(state, { Visits: { count: 5 } });
});

test('the tests on the testing page pass', async (context) => {
  const page = await run(context, example('testing', 'record()'), example('testing', 'onError'));
  assert.deepEqual(await page.evaluate(() => store.getState()), { Cart: { count: 1 } });
});
