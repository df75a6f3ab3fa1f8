/** The files in dist/browser, on a page that has only an import map. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, join } from 'node:path';
import { after, before, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { browserFiles, root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';

const imports = {
  ...Object.fromEntries(Object.entries(browserFiles).map(([entry, file]) => [entry, `/${file}`])),
  lit: '/node_modules/lit/index.js',
  'lit/': '/node_modules/lit/',
  'lit-html': '/node_modules/lit-html/lit-html.js',
  'lit-html/': '/node_modules/lit-html/',
  'lit-element/': '/node_modules/lit-element/',
  '@lit/reactive-element': '/node_modules/@lit/reactive-element/reactive-element.js',
  '@lit/reactive-element/': '/node_modules/@lit/reactive-element/',
  vue: '/node_modules/vue/dist/vue.runtime.esm-browser.prod.js',
  // These ship no single ES module, so the test makes one of each, as a CDN does.
  react: '/react.js',
  'react-dom/client': '/react.js',
  '@angular/core': '/angular.js',
};

let browser, server;

before(async () => {
  const names = Object.keys((await import('react')).default).join();
  const files = {
    '/index.html': `<!doctype html><title>Prebuilt</title>
      <script type="importmap">${JSON.stringify({ imports })}</script>`,
    '/react.js': await bundle(
      `export { ${names} } from 'react'; export { createRoot } from 'react-dom/client';`,
    ),
    '/angular.js': await bundle(`export * from '@angular/core';`),
  };
  [server, browser] = await Promise.all([serve({ files, folder: root }), launchChrome()]);
});

after(() => Promise.all([browser?.close(), server?.close()]));

/** Opens the page for one test, which fails on any uncaught error. `fetched` lists Strux's files. */
async function open(context) {
  const page = await browser.newPage();
  const [errors, fetched] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => {
    const { pathname } = new URL(request.url());
    if (pathname.startsWith('/dist/')) fetched.push(pathname);
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(server.origin);
  return { page, fetched };
}

for (const entry of Object.keys(browserFiles)) {
  test(`${entry} loads alone, with its exports and an engine`, async (context) => {
    const { page } = await open(context);
    const found = await page.evaluate(
      async (entry) => [Object.keys(await import(entry)), Symbol.for('strux') in document],
      entry,
    );
    assert.deepEqual(found, [Object.keys(await import(entry)), true]);
  });
}

test('an element and a React component talk both ways, from few files with one engine', async (context) => {
  const { page, fetched } = await open(context);
  await page.evaluate(async () => {
    const { html } = await import('lit');
    const { createElement } = await import('react');
    const { createRoot } = await import('react-dom/client');
    const { StruxElement } = await import('strux');
    const { wire } = await import('strux/core');
    const { useStruxState, useStruxValue } = await import('strux/react-bridge');

    class Cart extends StruxElement {
      static struxName = 'Cart';
      state = { count: 0, code: 'none' };
      render() {
        const add = () => this.setState({ count: 1 });
        return html`<button @click=${add}>Cart has ${this.state.code}</button>`;
      }
    }

    function Coupon() {
      const [, setState] = useStruxState('Coupon', { code: '' });
      const onClick = () => setState({ code: 'FERN' });
      return createElement('button', { onClick }, `Coupon sees ${useStruxValue('Cart', 'count')}`);
    }

    wire({ Cart: { Coupon: { code: { into: 'code' } } } });
    customElements.define('x-cart', Cart);
    document.body.append(new Cart());
    createRoot(document.body.appendChild(document.createElement('div'))).render(
      createElement(Coupon),
    );
  });
  await page.getByText('Cart has none').click();
  await page.getByText('Coupon sees 1').click();
  await page.getByText('Cart has FERN').waitFor();

  assert.ok(fetched.length <= 10, fetched.join());
  const engines = fetched.filter((path) =>
    readFileSync(join(root, path), 'utf8').includes('Upgrade the older copy.'),
  );
  assert.equal(engines.length, 1);
});

test('the inspector draws its graph with the dagre inside', async (context) => {
  const { page } = await open(context);
  await page.evaluate(async () => {
    const { publish, wire } = await import('strux/core');
    wire({ Badge: { Cart: { count: true } } });
    publish('Cart', { count: 1 });
    (await import('strux/devtools')).mountInspector({ open: true });
  });
  await page.locator('strux-inspector svg text', { hasText: 'Badge' }).waitFor();
});

test("each source map leads to a module of the package, or holds a dependency's text", () => {
  const folder = join(root, 'dist/browser');
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.js'));
  for (const file of files.map((path) => join(folder, path))) {
    const code = readFileSync(file, 'utf8');
    // An entry that only passes on a chunk's exports has no code to map.
    if (/^export\{[^}]*\}from"[^"]*";\s*$/.test(code)) continue;
    const [, name] = code.match(/\/\/# sourceMappingURL=(.*)\s*$/);
    const { sources, sourcesContent } = JSON.parse(readFileSync(join(dirname(file), name), 'utf8'));
    for (const [at, source] of sources.entries()) {
      if (source.includes('node_modules/')) assert.ok(sourcesContent[at], source);
      else assert.ok(existsSync(join(dirname(file), source)), source);
    }
  }
});

test('a source map finds the line that a minified one comes from', () => {
  const file = join(root, browserFiles['strux/testing']);
  const lines = readFileSync(file, 'utf8').split('\n');
  const line = lines.findIndex((each) => each.includes('AggregateError('));
  const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')));
  const { originalSource, originalLine } = map.findEntry(
    line,
    lines[line].indexOf('AggregateError('),
  );
  const source = readFileSync(join(dirname(file), originalSource), 'utf8');
  assert.match(source.split('\n')[originalLine], /new AggregateError\(/);
});
