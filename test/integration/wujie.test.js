/** The manual's recipe for iframe sandboxes, as written there, under the real wujie. */
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';
import { serve } from '../support/serve.js';

const EXPOSE = `
  import * as core from 'strux/core';
  import * as links from 'strux/link';
  window.strux = { ...core, ...links };
`;

async function recipe(word) {
  const { code } = blocksOf('docs/links.md', /ts/).find((block) => block.code.includes(word));
  return (await transform(code, { loader: 'ts' })).code;
}

let browser, site, pay, page, errors;

before(async () => {
  const files = {};
  site = await serve({ files });
  pay = await serve({
    files: {
      '/index.html': '<!doctype html><script type="module" src="/pay.js"></script>',
      '/pay.js': await bundle(`
        import { observe, publish } from 'strux/core';
        import { link } from 'strux/link';
        observe({ Cart: { count: true } }, (appState, source, { count }) => publish('Payment', { count }));
        link(parent, { origin: '${site.origin}', send: ['Payment'], receive: ['Cart'] });
      `),
    },
  });
  const host = `
    import * as wujie from ${JSON.stringify(fileURLToPath(import.meta.resolve('wujie/esm/index.js')))};
    const startApp = (options) => (window.start = () => wujie.startApp(options))();
    window.destroy = () => wujie.destroyApp('cart');
    ${EXPOSE}
    ${(await recipe('startApp')).replace('https://cart.example/', `${site.origin}/cart/`)}
    window.hasStarted = true;
  `;
  Object.assign(files, {
    '/index.html':
      '<!doctype html><div id="cart"></div><script type="module" src="/host.js"></script>',
    '/host.js': await bundle(host),
    '/cart/index.html':
      '<!doctype html><html><head></head><body><script src="/app.js"></script></body></html>',
    '/app.js': await bundle(EXPOSE + (await recipe('$wujie')), { format: 'iife' }),
  });
  browser = await launchChrome();
});

after(() => Promise.all([browser?.close(), site?.close(), pay?.close()]));

beforeEach(async () => {
  errors = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(site.origin);
  await page.waitForFunction(() => window.hasStarted);
  await page.evaluate(() => {
    window.sandbox = () => document.querySelector('iframe[name=cart]').contentWindow;
  });
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(errors, []);
});

async function expectExchange(count) {
  await page.evaluate((value) => {
    strux.publish('Session', { visits: value });
    sandbox().strux.publish('Cart', { count: value });
  }, count);
  await page.waitForFunction(
    (value) =>
      strux.store.getState().Cart?.count === value &&
      sandbox().strux.store.getState().Session?.visits === value,
    count,
  );
}

test("an app reaches the host's store, also after it is destroyed and started again", async () => {
  assert.equal(await page.evaluate(() => sandbox().strux.store === strux.store), false);
  await expectExchange(1);
  await page.evaluate(async () => {
    await destroy();
    await start();
  });
  await expectExchange(2);
});

for (const order of ['links an iframe and then attaches it', 'links an iframe that has loaded']) {
  test(`an app ${order}`, async () => {
    // The app's own realm has to run this, since that decides the source of what it posts.
    async function inApp({ origin, isLate }) {
      const iframe = Object.assign(document.createElement('iframe'), { src: origin });
      const linkIframe = () => strux.link(iframe, { origin, send: ['Cart'], receive: ['Payment'] });
      strux.publish('Cart', { count: 3 });
      if (!isLate) linkIframe();
      await new Promise((resolve) => {
        iframe.onload = resolve;
        document.body.appendChild(iframe);
      });
      if (isLate) linkIframe();
      return iframe.contentWindow.parent === parent;
    }
    const isInHost = await page.evaluate(
      ([code, settings]) => sandbox().eval(`(${code})`)(settings),
      [String(inApp), { origin: pay.origin, isLate: order.endsWith('loaded') }],
    );
    assert.equal(isInHost, true);
    await page.waitForFunction(() => sandbox().strux.store.getState().Payment?.count === 3);
  });
}
