/** A cart whose file is edited while the page runs, under React's own Fast Refresh runtime. */
import assert from 'node:assert/strict';
import { after, afterEach, before, describe, it } from 'node:test';
import { transformWithOxc } from 'vite';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';

/** The cart's file, which shows its label and its count. A hook more makes Fast Refresh remount. */
const CARTS = {
  hook: ({ label, publishInitial = false, hasExtraHook = false }) => `
    const { React, useStruxState } = imports;
    function Cart() {
      const [cart, setCart] = useStruxState('Cart', { count: 0 }, { publishInitial: ${publishInitial} });
      ${hasExtraHook ? 'React.useRef();' : ''}
      window.setCart = setCart;
      return <p>${label} {cart.count}</p>;
    }`,
  class: ({ label, publishInitial = false }) => `
    const { React, Component } = imports;
    class Cart extends Component {
      static struxPublishInitial = ${publishInitial};
      state = { count: 0 };
      render() {
        window.setCart = this.setState.bind(this);
        return <p>${label} {this.state.count}</p>;
      }
    }`,
};

/** What a dev server's client does around the runtime. The badge's file is never edited. */
const APP = `
  import * as refresh from 'react-refresh/runtime';
  import * as React from 'react';
  import { Component, useStruxState, useTakesState } from 'strux/react-bridge';

  // React DOM looks for the hook as it loads.
  refresh.injectIntoGlobalHook(window);
  const { createRoot } = require('react-dom/client');

  function Badge() {
    const [count, setCount] = React.useState('none');
    useTakesState({ Cart: { count: true } }, (appState, source, diff) => {
      heard.push(diff.count);
      setCount(diff.count);
    });
    return <b>{count}</b>;
  }

  function runFile(code) {
    const Cart = new Function('imports', code + '; return Cart;')({ React, Component, useStruxState });
    // The transform leaves classes to the dev server, which registers a file's exports.
    refresh.register(Cart, 'export Cart');
    return Cart;
  }

  Object.assign(window, {
    $RefreshReg$: refresh.register,
    $RefreshSig$: refresh.createSignatureFunctionForTransform,
    heard: [],
    start(code) {
      const Cart = runFile(code);
      createRoot(document.querySelector('main')).render(<React.StrictMode><Cart /><Badge /></React.StrictMode>);
    },
    edit(code) {
      runFile(code);
      refresh.performReactRefresh();
    },
  });`;

const files = {
  '/index.html': `<!doctype html><link rel="icon" href="data:,"><main></main>
    <script type="module" src="/app.js"></script>`,
};
const problems = [];
let browser, page, server;

before(async () => {
  server = await serve({ files });
  browser = await launchChrome();
  page = await browser.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
});

after(() => Promise.all([browser?.close(), server?.close()]));

/** Compiles the cart's file as Vite does, hands it to `start` or `edit`, and waits for its label. */
async function load(step, kind, options) {
  const jsx = { runtime: 'classic', refresh: true, development: true };
  const { code } = await transformWithOxc(CARTS[kind](options), 'cart.jsx', { jsx });
  await page.evaluate(([step, code]) => window[step](code), [step, code]);
  await page.getByText(options.label).waitFor();
}

/** Resolves once that has been published, and so has all that the cart set before. */
function setCart(patch) {
  return page.evaluate((patch) => new Promise((resolve) => window.setCart(patch, resolve)), patch);
}

async function assertPage({ cart, heard }) {
  assert.deepEqual(
    { cart: await page.textContent('p'), heard: await page.evaluate(() => window.heard) },
    { cart, heard },
  );
  await page.locator('b', { hasText: String(heard.at(-1)) }).waitFor();
}

async function openWithThree(kind, options) {
  await page.goto(server.origin);
  await load('start', kind, { label: 'Cart', ...options });
  await setCart({ count: 3 });
}

for (const [version, alias] of [
  [19, {}],
  [18, { react: 'react18', 'react-dom': 'react-dom18' }],
]) {
  describe(`after Fast Refresh in React ${version}, the badge`, () => {
    before(async () => {
      const define = { 'process.env.NODE_ENV': '"development"' };
      files['/app.js'] = await bundle(APP, { alias, define });
    });
    afterEach(() => assert.deepEqual(problems.splice(0), []));

    for (const kind of Object.keys(CARTS)) {
      it(`hears a remounted ${kind} set the count that it starts with`, async () => {
        await openWithThree(kind);
        await load('edit', kind, { label: 'Basket', hasExtraHook: true });
        await assertPage({ cart: 'Basket 0', heard: [3] });
        await setCart({ count: 0 });
        await assertPage({ cart: 'Basket 0', heard: [3, 0] });
      });

      it(`hears a remounted ${kind} publish its initial state, once`, async () => {
        await openWithThree(kind, { publishInitial: true });
        await load('edit', kind, { label: 'Basket', hasExtraHook: true, publishInitial: true });
        await setCart(null);
        await assertPage({ cart: 'Basket 0', heard: [0, 3, 0] });
      });
    }

    it('hears nothing again from a hook that keeps its state, and then its next change', async () => {
      await openWithThree('hook', { publishInitial: true });
      await load('edit', 'hook', { label: 'Basket', publishInitial: true });
      await setCart(null);
      await assertPage({ cart: 'Basket 3', heard: [0, 3] });
      await setCart({ count: 0 });
      await assertPage({ cart: 'Basket 0', heard: [0, 3, 0] });
    });
  });
}
