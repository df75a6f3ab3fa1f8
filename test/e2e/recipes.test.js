/** The recipes, run as they are written. Those that need a toolchain are in the integration suite. */
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { blocksUnder } from '../support/docs.js';
import { serve } from '../support/serve.js';

/** Puts what a test needs on `window`, from the recipe's own copy of React. */
const TOOLS = `
  import * as tools from 'strux/core';
  import { createElement } from 'react';
  import { createRoot } from 'react-dom/client';
  const testRoot = createRoot(document.body.appendChild(document.createElement('div')));
  Object.assign(window, tools, {
    heard: [],
    hear: (rules, name) => tools.observe(rules, (_state, _source, diff) => heard.push(diff), { name }),
    show: (Type, list) => testRoot.render(list.map((props) => createElement(Type, { ...props, key: props.id }))),
  });`;

let browser;
before(async () => (browser = await launchChrome()));
after(() => browser.close());

/** Opens a page that has run a recipe, whose exports are globals there. */
async function open(context, heading) {
  const [{ code }] = blocksUnder('docs/recipes.md', heading, /^tsx?$/);
  const script = await bundle('', {
    stdin: { contents: code + TOOLS, loader: 'tsx', resolveDir: root },
    format: 'iife',
    globalName: 'recipe',
    footer: { js: 'Object.assign(window, recipe);' },
  });
  const server = await serve({
    files: { '/index.html': '<body><script src="/recipe.js"></script>', '/recipe.js': script },
  });
  const tabs = await browser.newContext();
  const page = await tabs.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  context.after(async () => {
    await Promise.all([tabs.close(), server.close()]);
    assert.deepEqual(errors, []);
  });
  await page.goto(server.origin);
  return page;
}

test('adding to a cart that mounts later loses nothing', async (context) => {
  const page = await open(context, 'State, event or request?');
  const heard = await page.evaluate(async () => {
    hear({ Catalogue: { added: true } });
    const added = [addToCart('fern'), addToCart('aloe')];
    show(Cart, [{ id: 1 }]);
    await Promise.all(added);
    return heard;
  });
  await page.getByText('fern, aloe').waitFor();
  assert.deepEqual(heard, [{ added: 'fern' }, { added: 'aloe' }]);
});

test('rows keep their state apart and over a remount, until they are deleted', async (context) => {
  const page = await open(context, 'Lists of instances');
  const showRows = (ids) =>
    page.evaluate(
      (ids) =>
        show(
          Row,
          ids.map((id) => ({ id })),
        ),
      ids,
    );
  const row = (name, expanded) => page.getByRole('button', { name, expanded });
  await page.evaluate(() => void hear({ Rows: { toggled: true } }));
  await showRows(['a', 'b']);
  await row('a', false).click();
  await showRows(['b']);
  await row('a').waitFor({ state: 'detached' });
  await showRows(['a', 'b']);
  await Promise.all([row('a', true).waitFor(), row('b', false).waitFor()]);
  assert.deepEqual(await page.evaluate(() => (onDelete('a'), [heard, store.getState()])), [
    [{ toggled: 'a' }],
    {},
  ]);
});

test('a row that was just added has its line in its first render', async (context) => {
  const page = await open(context, 'Passing state to children');
  await page.evaluate(() => show(Cart, [{ id: 1 }]));
  await page.getByRole('button').dblclick();
  await page.getByText('fern').nth(1).waitFor();
  assert.deepEqual(await page.evaluate(() => select('Cart', 'lines').get()), [
    { id: 0, plant: 'fern' },
    { id: 1, plant: 'fern' },
  ]);
});

test('an input keeps its caret while an element owns its text', async (context) => {
  const page = await open(context, 'An input whose text another framework owns');
  await page.evaluate(() => {
    document.body.append(document.createElement('shop-search'));
    show(SearchBox, [{ id: 1 }]);
  });
  const input = page.getByRole('textbox');
  await input.pressSequentially('fn');
  await input.press('ArrowLeft');
  await page.keyboard.type('er');
  assert.deepEqual(await input.evaluate(({ value, selectionStart }) => [value, selectionStart]), [
    'fern',
    3,
  ]);
  await page.getByText('Results for fern').waitFor();

  await page.locator('shop-search').evaluate((owner) => owner.setState({ text: 'moss' }));
  await page.waitForFunction(() => document.querySelector('input').value === 'moss');
});

test('a generated id is the same at each visit', async (context) => {
  const page = await open(context, 'Saving a generated id');
  const ids = [];
  for (let visit = 0; visit < 3; visit++) {
    await page.evaluate(() => show(Visitor, [{ id: 1 }]));
    ids.push(await page.locator('output:not(:empty)').textContent());
    await page.reload();
  }
  assert.match(ids[0], /^[\da-f-]{36}$/);
  assert.deepEqual(ids, [ids[0], ids[0], ids[0]]);
});

test("a login survives a reload, and no user gets another's cart", async (context) => {
  const page = await open(context, 'Logging out');
  const lines = () => page.evaluate(() => select('Cart', 'lines').get());
  await page.evaluate(() => (logIn('ada'), publish('Cart', { lines: ['fern'] })));
  await page.reload();
  assert.deepEqual(await lines(), ['fern']);

  // Without the line that the recipe says may be left out.
  await page.evaluate(() => clear('Session'));
  assert.equal(await lines(), undefined);
  await page.evaluate(() => logIn('bob'));
  assert.equal(await lines(), undefined);
  await page.evaluate(() => logIn('ada'));
  assert.deepEqual(await lines(), ['fern']);

  await page.evaluate(() => logOut());
  await page.reload();
  assert.deepEqual(await page.evaluate(() => [store.getState(), localStorage.length]), [{}, 0]);
});

test('a logout empties an unsaved name in every tab, and drops a late result', async (context) => {
  const page = await open(context, 'Logging out');
  let onAsked;
  const asked = new Promise((resolve) => (onAsked = resolve));
  await page.route('**/orders', onAsked);
  await page.evaluate(() => logIn('ada'));

  const other = await page.context().newPage();
  await other.route('**/orders', (route) => route.fulfill({ json: ['fern'] }));
  await other.goto(page.url());
  await other.waitForFunction(() => store.getState().Session?.user === 'ada');
  await other.evaluate(() => loadOrders());
  assert.deepEqual(await other.evaluate(() => store.getState().Orders), { orders: ['fern'] });

  const late = page.evaluate(() => loadOrders());
  const route = await asked;
  await page.evaluate(() => logOut());
  await route.fulfill({ json: ['fern'] });
  await late;
  assert.deepEqual(await page.evaluate(() => store.getState()), {});
  await other.waitForFunction(() => Object.keys(store.getState()).length === 0);
});

test("a search publishes its status, and only the latest one's result", async (context) => {
  const page = await open(context, 'Loading and errors');
  await page.route('**/search?*', (route) => {
    const text = new URL(route.request().url()).searchParams.get('q');
    return route.fulfill({ status: text === 'bad' ? 500 : 200, json: [text] });
  });
  const heard = await page.evaluate(async () => {
    hear({ Search: { status: true, hits: true, error: true } });
    await Promise.all([search('old'), search('new')]);
    await search('bad');
    return heard;
  });
  assert.deepEqual(heard, [
    { status: 'loading' },
    { status: 'done', hits: ['new'] },
    { status: 'loading' },
    { status: 'failed', error: 'Error: The server said 500.' },
  ]);
});

test('derived values follow their sources, also through a clear', async (context) => {
  const page = await open(context, 'Derived values');
  const heard = await page.evaluate(() => {
    hear({ Order: { total: true } });
    publish('Cart', { subtotal: 10 });
    publish('Shipping', { cost: 4 });
    clear('Cart');
    hear({}, 'Badge');
    publish('Cart', { lines: ['fern'] });
    return heard;
  });
  assert.deepEqual(heard, [{ total: 10 }, { total: 14 }, { total: 4 }, { count: 1 }]);
});

test("monitoring gets a handler's error, with its own stack", async (context) => {
  const page = await open(context, 'Sending errors to monitoring');
  const sent = page.waitForRequest('**/errors');
  await page.evaluate(() => {
    observe({ Cart: { count: true } }, () => null.boom, { name: 'Badge' });
    publish('Cart', { count: 1 });
  });
  const { message, stack } = (await sent).postDataJSON();
  assert.match(message, /Badge's handler for Cart threw/);
  assert.match(stack, /^TypeError.*boom/);
});

test('the bridge carries events from and to a bus', async (context) => {
  const page = await open(context, 'Moving from an event bus');
  const result = await page.evaluate(() => {
    addEventListener('catalogue:viewed', ({ detail }) => heard.push(detail));
    dispatchEvent(new CustomEvent('cart:changed', { detail: { count: 2 } }));
    emit('Catalogue', 'viewed', 'fern');
    return [store.getState(), heard];
  });
  assert.deepEqual(result, [{ Cart: { count: 2 } }, ['fern']]);
});
