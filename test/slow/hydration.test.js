import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, before, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';

const reactIsland = `
  import { StrictMode, useState } from 'react';
  import { Component, useStruxValue, useTakesState } from 'strux/react-bridge';
  const rules = { Cart: { count: true } };
  class ByClass extends Component {
    state = { count: 0 };
    componentTakesState(appState, source, diff) { this.setState(diff); }
    render() { return <b>{this.state.count}</b>; }
  }
  ByClass.takesStateWhen(rules, { catchUp: true });
  function ByHooks() {
    const [count, setCount] = useState(0);
    useTakesState(rules, (appState, source, diff) => setCount(diff.count), { catchUp: true });
    return <><b>{count}</b><b>{useStruxValue('Cart', 'count') ?? 0}</b></>;
  }
  const island = <StrictMode><ByClass /><ByHooks /></StrictMode>;`;

const waitingIsland = `
  import { Suspense } from 'react';
  import { Component, useStruxState, wire } from 'strux/react-bridge';
  wire({ Badge: { Cart: { count: { into: 'count' } } } });
  class ByClass extends Component {
    static struxShared = true;
    state = { count: 0 };
    render() { return <b>{this.state.count}</b>; }
  }
  function ByHook({ name }) {
    return <b>{useStruxState(name, { count: 0 }, { shared: name === 'Cart' })[0].count}</b>;
  }
  const both = (name) => <><ByClass struxName={name} /><ByHook name={name} /></>;
  const island = <>{both('Cart')}<Suspense>{both('Badge')}</Suspense></>;`;

// Each shows the count that it has caught up with, and then what it has replied to an early request.
const methodsIsland = `
  import { StrictMode, Suspense, useState } from 'react';
  import { Component, request, useStruxMethods, wire } from 'strux/react-bridge';
  for (const name of ['ByClass', 'ByHook']) {
    const rules = { Cart: { count: { call: 'add' } }, Shell: { [name]: { answer: 'add' } } };
    wire({ [name]: rules }, { catchUp: true });
    if (typeof document !== 'undefined') request('Shell', name, 10);
  }
  const show = (added) => added.length < 2 ? <i>{added.length}</i> : <b>{added.join()}</b>;
  class ByClass extends Component {
    static struxName = 'ByClass';
    state = { added: [] };
    add(count) { this.setState(({ added }) => ({ added: [...added, count] })); }
    render() { return show(this.state.added); }
  }
  function ByHook() {
    const [added, setAdded] = useState([]);
    useStruxMethods('ByHook', { add: (count) => setAdded((added) => [...added, count]) });
    return show(added);
  }
  const island = <StrictMode><ByClass /><Suspense><ByHook /></Suspense></StrictMode>;`;

// The page's code never arrives. The second figure is set once the layout has published and answered.
const layoutIsland = `
  import { Suspense, lazy } from 'react';
  import { request, store, useStruxState, useTakesState } from 'strux/react-bridge';
  const isServer = typeof document === 'undefined';
  const Page = isServer ? () => <b>1</b> : lazy(() => new Promise(() => {}));
  function Layout() {
    useStruxState('Layout', { theme: 'dark' }, { publishInitial: true });
    useTakesState({ Shell: { ping: { answer: true } } }, () => 2);
    return <><Suspense fallback="spinner"><Page /></Suspense><b id="done">0</b></>;
  }
  const island = <Layout />;
  if (!isServer) {
    request('Shell', 'ping').then(async (reply) => {
      while (!store.getState().Layout) await new Promise(requestAnimationFrame);
      await new Promise(requestIdleCallback);
      document.getElementById('done').textContent = reply;
    });
  }`;

// A different template for each state, so that a mismatch throws and does not merely go stale.
const litIsland = `
  import { html } from 'lit';
  import { StruxElement } from 'strux';
  class Badge extends StruxElement {
    static properties = { count: { state: true }, label: { attribute: false } };
    componentTakesState(appState, source, diff) { this.count = diff.count; }
    show(count) { this.count = count; }
    render() { return html\`\${this.count ? html\`<b>\${this.label}\${this.count}</b>\` : html\`<i>\${this.label}</i>\`}\`; }
  }
  class Header extends Badge {
    render() { return html\`\${super.render()}<a-badge .label=\${'#'}></a-badge>\`; }
  }
  function define(catchUp, rule = true) {
    Badge.takesStateWhen({ Cart: { count: rule } }, { catchUp });
    customElements.define('a-badge', Badge);
    customElements.define('a-header', Header);
  }`;

let browser;
before(async () => (browser = await launchChrome()));
after(() => browser.close());

async function renderOnServer(source, options) {
  const input = await bundle(source, { ...options, platform: 'node', format: 'cjs' });
  return execFileSync(process.execPath, { input, encoding: 'utf8' });
}

/** Publishes from a bundle of its own, runs the client, and waits for each `<b>` to show its text. */
async function assertHydrates(context, markup, client, texts) {
  const server = await serve({
    files: {
      '/index.html': `<!doctype html><link rel="icon" href="data:,"><main>${markup}</main>
        <script type="module" src="/cart.js"></script><script type="module" src="/island.js"></script>`,
      '/cart.js': await bundle(
        `import { publish } from 'strux/core'; publish('Cart', { count: 5 });`,
      ),
      '/island.js': client,
    },
  });
  context.after(() => server.close());
  const page = await browser.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(server.origin);
  const shown = page.locator('b').filter({ hasText: /[1-9]/ });
  await shown
    .nth(texts.length - 1)
    .waitFor()
    .catch((error) => problems.push(error.message));
  assert.deepEqual(problems, []);
  assert.deepEqual(await shown.allTextContents(), texts);
}

for (const [version, alias] of [
  [19, {}],
  [18, { react: 'react18', 'react-dom': 'react-dom18' }],
]) {
  test(`a React ${version} island hydrates without a mismatch, and the live value follows`, async (context) => {
    const options = { alias, define: { 'process.env.NODE_ENV': '"development"' } };
    const markup = await renderOnServer(
      `${reactIsland}
      import { renderToString } from 'react-dom/server';
      console.error = (message) => { throw new Error(message); };
      process.stdout.write(renderToString(island));`,
      options,
    );
    assert.equal(markup, '<b>0</b><b>0</b><b>0</b>');
    const client = await bundle(
      `${reactIsland}
      import { hydrateRoot } from 'react-dom/client';
      hydrateRoot(document.querySelector('main'), island);`,
      options,
    );
    await assertHydrates(context, markup, client, ['5', '5', '5']);
  });

  async function hydrateReact(context, island, expected, texts) {
    const options = { alias, define: { 'process.env.NODE_ENV': '"development"' } };
    const markup = await renderOnServer(
      `${island}
      import { renderToString } from 'react-dom/server';
      import { publish as publishOnServer } from 'strux/core';
      console.error = (message) => { throw new Error(message); };
      publishOnServer('Cart', { count: 9 });
      process.stdout.write(renderToString(island));`,
      options,
    );
    assert.equal(markup.replaceAll(/<!--.*?-->/g, ''), expected);
    const client = await bundle(
      `${island}
      import { hydrateRoot } from 'react-dom/client';
      hydrateRoot(document.querySelector('main'), island);`,
      options,
    );
    await assertHydrates(context, markup, client, texts);
  }

  test(`React ${version} hydrates with the initial state, and the waiting values follow`, (context) =>
    hydrateReact(context, waitingIsland, '<b>0</b>'.repeat(4), ['5', '5', '5', '5']));

  test(`React ${version} hydrates before its methods catch up and answer, once each`, (context) =>
    hydrateReact(context, methodsIsland, '<i>0</i>'.repeat(2), ['5,10', '5,10']));

  test(`a React ${version} layout keeps the server's HTML of a boundary that is still hydrating`, (context) =>
    hydrateReact(context, layoutIsland, '<b>1</b><b id="done">0</b>', ['1', '2']));
}

const litCases = {
  'a change before it was defined': ['define(true);', ['5', '#5']],
  'a change between its upgrade and its first update': [
    `import { publish } from 'strux'; define(false); publish('Cart', { count: 6 });`,
    ['6'],
  ],
  'a change that a method catches up with': [`define(true, { call: 'show' });`, ['5', '#5']],
  'a call of a method between its upgrade and its first update': [
    `import { emit } from 'strux'; define(false, { call: 'show' }); emit('Cart', 'count', 6);`,
    ['6'],
  ],
  'a request that waits for its method': [
    `import { request } from 'strux'; request('Cart', 'count', 7); define(false, { answer: 'show' });`,
    ['7'],
  ],
};

for (const [label, [start, texts]] of Object.entries(litCases)) {
  test(`a Lit island hydrates without a mismatch after ${label}`, async (context) => {
    const markup = await renderOnServer(`${litIsland}
      import { render } from '@lit-labs/ssr';
      import { collectResultSync } from '@lit-labs/ssr/lib/render-result.js';
      define(true);
      process.stdout.write(collectResultSync(render(html\`<a-header></a-header>\`)));`);
    assert.match(markup, /defer-hydration/);
    const client = await bundle(
      `import '@lit-labs/ssr-client/lit-element-hydrate-support.js'; ${litIsland} ${start}`,
    );
    await assertHydrates(context, markup, client, texts);
  });
}
