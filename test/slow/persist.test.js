/** `persist` with real reloads and real tabs. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, afterEach, before, beforeEach, it } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { releaseEntries } from '../../scripts/release.mjs';
import { bundle } from '../support/bundle.js';
import { describeWithRelease } from '../support/compatibility/suite.js';
import { serve } from '../support/serve.js';

const KINDS = ['element', 'class', 'hook'];
const components = `export * from './test/support/compatibility/components.js';`;
const withPersist = `${components} export * from 'strux/core'; export * from 'strux/persist';`;
const asGlobal = (globalName) => ({ format: 'iife', globalName });

const files = { '/index.html': '<!doctype html><script src="/strux.js"></script><body>' };
let browser, server, context, problems;

before(async () => {
  files['/strux.js'] = await bundle(withPersist, asGlobal('strux'));
  [browser, server] = await Promise.all([launchChrome(), serve({ files })]);
});
after(() => Promise.all([browser.close(), server.close()]));
beforeEach(async () => ([context, problems] = [await browser.newContext(), []]));
afterEach(async () => {
  await context.close();
  assert.deepEqual(problems.splice(0), []);
});

async function open(path = '/') {
  const page = await context.newPage();
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('console', (message) => {
    const isFavicon = message.location().url.endsWith('favicon.ico');
    if (/error|warning/.test(message.type()) && !isFavicon) problems.push(message.text());
  });
  await page.goto(server.origin + path);
  return page;
}

const start = (page, options) =>
  page.evaluate((given) => void strux.persist('Cart', { keys: ['a', 'b'], ...given }), options);
const change = (page, patch) => page.evaluate((given) => strux.publish('Cart', given), patch);
const sliceOf = (page) => page.evaluate(() => strux.store.getState().Cart);
const untilHas = (page, values) =>
  page.waitForFunction(
    (wanted) =>
      Object.entries(wanted).every(([key, value]) => strux.select('Cart', key).get() === value),
    values,
    { polling: 10 },
  );

async function openTabs(...options) {
  const tabs = [await open(), await open()];
  for (const [index, tab] of tabs.entries()) await start(tab, options[index]);
  return tabs;
}

for (const kind of KINDS) {
  it(`keeps the state of a${kind === 'element' ? 'n' : ''} ${kind} across reloads, in either order`, async () => {
    const page = await open();
    const seen = [];
    for (const isFirst of [true, true, false, true]) {
      const visit = async ([kind, isFirst]) => {
        const keep = () => strux.persist('Cart', { keys: ['days'] });
        if (isFirst) keep();
        const cart = await strux.mount[kind]({ name: 'Cart', state: { days: new Set() } });
        if (!isFirst) keep();
        await cart.setState(({ days }) => ({ days: new Set(days).add(new Date(days.size)) }));
        return [...strux.store.getState().Cart.days].map((day) => day.getTime()).join();
      };
      seen.push(await page.evaluate(visit, [kind, isFirst]));
      await page.reload();
    }
    assert.deepEqual(seen, ['0', '0,1', '0,1,2', '0,1,2,3']);
  });
}

it('saves a change that is made as the page leaves', async () => {
  const page = await open();
  await start(page, { storage: 'session' });
  await page.evaluate(() => addEventListener('pagehide', () => strux.publish('Cart', { a: 1 })));
  await page.reload();
  await start(page, { storage: 'session' });
  assert.deepEqual(await sliceOf(page), { a: 1 });
});

for (const type of ['pagehide', 'visibilitychange', 'unload']) {
  for (const order of ['before', 'after', 'around']) {
    it(`saves what a removed iframe publishes in its ${type} listener ${order} persist`, async () => {
      const keep = `strux.persist('Cart', { keys: ['a', 'b'] });`;
      const listen = (first = '') =>
        `addEventListener('${type}', () => { ${first} strux.publish('Cart', { a: 1 }); strux.publish('Cart', { b: 2 }); });`;
      const script = { before: listen() + keep, after: keep + listen(), around: listen(keep) };
      files['/frame.html'] = `${files['/index.html']}<script>${script[order]}</script>`;
      files['/host.html'] = `${files['/index.html']}<iframe src="/frame.html"></iframe>`;
      const page = await open('/host.html');
      await page.evaluate(() => document.querySelector('iframe').remove());
      await start(page);
      assert.deepEqual(await sliceOf(page), { a: 1, b: 2 });
    });
  }
}

it('brings changes to the other tab, which writes nothing in return', async () => {
  const [one, other] = await openTabs();
  await one.evaluate(() => {
    self.written = [];
    addEventListener('storage', ({ key }) => written.push(key.split(':').at(-1)));
  });
  await change(one, { a: 1 });
  await untilHas(other, { a: 1 });
  await change(other, { b: 2 });
  await one.waitForFunction(() => written.includes('b'), null, { polling: 10 });
  assert.deepEqual(await one.evaluate(() => written), ['b']);
});

it('keeps the changes of two tabs that write different keys at once', async () => {
  const tabs = await openTabs();
  const count = async (key) => {
    for (let value = 1; value <= 100; value++) {
      strux.publish('Cart', { [key]: value });
      await Promise.resolve();
    }
  };
  await Promise.all([tabs[0].evaluate(count, 'a'), tabs[1].evaluate(count, 'b')]);
  for (const tab of tabs) await untilHas(tab, { a: 100, b: 100 });
  await tabs[0].reload();
  await start(tabs[0]);
  await untilHas(tabs[0], { a: 100, b: 100 });
});

for (const logOut of ['strux.clear("Cart")', 'localStorage.clear()']) {
  it(`clears the other tab at ${logOut}, also with tabs: false`, async () => {
    const [one, other] = await openTabs({}, { tabs: false });
    await change(other, { a: 'private', unsaved: 1 });
    await untilHas(one, { a: 'private' });
    await one.evaluate(logOut);
    await untilHas(other, { a: undefined, unsaved: undefined });
    await change(other, { b: 1 });
    await untilHas(one, { a: undefined, b: 1 });
    assert.doesNotMatch(await one.evaluate(() => JSON.stringify(localStorage)), /private/);
  });
}

it("leaves a newer release's data alone, in a tab beside it and after a rollback", async () => {
  const [older, newer] = [await open(), await open()];
  const startNewer = () =>
    newer.evaluate(() => {
      strux.persist('Cart', { keys: ['b'], version: 2, migrate: ({ a }) => ({ b: a * 10 }) });
    });
  await start(older);
  await change(older, { a: 1 });
  await newer.waitForFunction(() => localStorage.length === 2, null, { polling: 10 });
  await Promise.all([older.waitForEvent('pageerror'), startNewer()]);
  await change(older, { a: 2, b: 2 });
  await older.reload();
  await Promise.all([older.waitForEvent('pageerror'), start(older)]);
  await change(older, { b: 3 });
  await newer.reload();
  await startNewer();
  assert.deepEqual(await sliceOf(newer), { b: 10 });
  assert.deepEqual(
    problems.splice(0).map((message) => /found data of version 2/.test(message)),
    [true, true],
  );
});

it('has one call and one prefix for a name, whichever copy of Strux makes it', async () => {
  const page = await open();
  await page.addScriptTag({ content: await bundle(withPersist, asGlobal('twin')) });
  const slices = await page.evaluate(() => {
    strux.persist('Cart', { keys: ['a'], prefix: 'ada' });
    twin.publish('Cart', { a: 1 });
    twin.persist('Cart', { keys: ['b'], prefix: 'ada' });
    strux.publish('Cart', { a: 2, b: 2 });
    return ['bob', 'ada'].map((prefix) => {
      strux.persist('Cart', { keys: ['a', 'b'], prefix });
      return twin.store.getState().Cart;
    });
  });
  assert.deepEqual(slices, [undefined, { a: 1, b: 2 }]);
});

describeWithRelease('beside 2.0.0', () => {
  it('warns once of its instances, and saves nothing that they publish', async () => {
    const page = await open();
    const content = await bundle(components, {
      ...asGlobal('release'),
      alias: releaseEntries('2.0.0'),
    });
    await page.addScriptTag({ content });
    await start(page);
    await change(page, { a: 1 });
    await page.evaluate(async (kinds) => {
      for (const kind of kinds) {
        const cart = await release.mount[kind]({ name: 'Cart', state: { a: 0, b: 0 } });
        await cart.setState({ b: kind });
      }
    }, KINDS);
    await page.reload();
    await start(page);
    assert.deepEqual(await sliceOf(page), { a: 1 });
    assert.match(problems.shift(), /persist\("Cart"\) cannot set the state .* 2\.0\.0/);
  });
});

const reactIsland = {
  shared: `
    import { Component, useStruxState } from 'strux/react-bridge';
    class ByClass extends Component {
      static struxName = 'Cart';
      state = { a: 0 };
      render() { return this.state.a ? <b>{this.state.a}</b> : <i />; }
    }
    function ByHook() {
      const [{ a }] = useStruxState('Cart', { a: 0 });
      return a ? <b>{a}</b> : <i />;
    }
    const island = <><ByClass /><ByHook /></>;`,
  server: `import { renderToString } from 'react-dom/server'; process.stdout.write(renderToString(island));`,
  client: `import { hydrateRoot } from 'react-dom/client'; hydrateRoot(document.querySelector('main'), island);`,
};

const litIsland = {
  shared: `
    import '@lit-labs/ssr-client/lit-element-hydrate-support.js';
    import { html } from 'lit';
    import { StruxElement } from 'strux';
    customElements.define('a-cart', class extends StruxElement {
      static struxName = 'Cart';
      state = { a: 0 };
      render() { return html\`\${this.state.a ? html\`<b>\${this.state.a}</b>\` : html\`<i></i>\`}\`; }
    });`,
  server: `
    import { render } from '@lit-labs/ssr';
    process.stdout.write([...render(html\`<a-cart></a-cart><a-cart></a-cart>\`)].join(''));`,
  client: '',
};

for (const [label, island, alias] of [
  ['React 19', reactIsland, {}],
  ['React 18', reactIsland, { react: 'react18', 'react-dom': 'react-dom18' }],
  ['Lit', litIsland, {}],
]) {
  it(`hydrates ${label}'s server-rendered HTML, and then shows the saved value`, async () => {
    const options = { alias, define: { 'process.env.NODE_ENV': '"development"' } };
    const shared = `import { persist } from 'strux/persist'; persist('Cart', { keys: ['a'] }); ${island.shared}`;
    const input = await bundle(shared + island.server, {
      ...options,
      platform: 'node',
      format: 'cjs',
    });
    const markup = execFileSync(process.execPath, { input, encoding: 'utf8' });
    files['/island.js'] = await bundle(shared + island.client, options);
    files['/island.html'] =
      `<!doctype html><main>${markup}</main><script type="module" src="/island.js"></script>`;
    const earlier = await open();
    await start(earlier);
    await change(earlier, { a: 5 });
    await earlier.goto(`${server.origin}/island.html`);
    await earlier.locator('b').nth(1).waitFor();
    assert.deepEqual(await earlier.locator('b').allTextContents(), ['5', '5']);
  });
}
