/** Bundles that are built apart and minified, each with its own copy of Strux, on one page. */
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import * as versions from '../../dist/src/core/versions.js';
import { serve } from '../support/serve.js';

/** Each team's bundle puts its copy's exports on `window`, with a way to mount its components. */
const TEAMS = {
  lit: `
    import * as strux from 'strux';

    class Cart extends strux.StruxElement {}
    class Ping extends strux.StruxElement {
      static struxName = 'Ping';
      componentTakesState(appState, source, { count }) {
        this.setState({ count: count + 1 });
      }
    }
    customElements.define('x-cart', Cart);
    customElements.define('x-ping', Ping);

    async function mount(type) {
      const element = document.body.appendChild(new type());
      await element.updateComplete;
      return { setState: (patch) => new Promise((resolve) => element.setState(patch, resolve)) };
    }

    window.lit = { ...strux, Cart, Ping, mount };`,
  react: `
    import { createRoot } from 'react-dom/client';
    import * as strux from 'strux/react-bridge';

    class Cart extends strux.Component {
      render() {
        return null;
      }
    }
    class Pong extends Cart {
      static struxName = 'Pong';
      componentTakesState(appState, source, { count }) {
        this.setState({ count: count + 1 });
      }
    }

    async function mount(Type) {
      const root = createRoot(document.createElement('div'));
      const instance = await new Promise((resolve) => root.render(<Type ref={resolve} />));
      return { setState: (patch) => new Promise((resolve) => instance.setState(patch, resolve)) };
    }

    window.react = { ...strux, Cart, Pong, mount };`,
};

const files = { '/index.html': '<!doctype html><title>Copies</title>' };
let browser;
let page;
let server;

before(async () => {
  for (const [team, source] of Object.entries(TEAMS)) {
    files[`/${team}.js`] = await bundle(source, { minify: true });
    files[`/${team}-keep-names.js`] = await bundle(source, { minify: true, keepNames: true });
  }
  server = await serve({ files });
  browser = await launchChrome();
  page = await browser.newPage();
});

after(() => Promise.all([browser?.close(), server?.close()]));

/** Opens a fresh document and loads these bundles in turn. It keeps its `errors` and `warnings`. */
async function open(...bundles) {
  await page.goto(server.origin);
  await page.evaluate(() => {
    Object.assign(window, { errors: [], warnings: [] });
    addEventListener('error', ({ error }) => errors.push(error.message));
    console.warn = (message) => warnings.push(message);
  });
  for (const name of bundles) await load(name);
}

function load(name) {
  return page.evaluate((url) => import(url), `/${name}.js`);
}

for (const order of [
  ['lit', 'react'],
  ['react', 'lit'],
]) {
  describe(`two copies, the ${order[0]} bundle's first,`, () => {
    it('share one store', async () => {
      await open(...order);
      const found = await page.evaluate(() => {
        lit.publish('Session', { user: 'ada' });
        react.publish('Session', { theme: 'dark' });
        return {
          sameCode: lit.publish === react.publish,
          sameStore: lit.store === react.store,
          state: lit.store.getState(),
        };
      });
      assert.deepEqual(found, {
        sameCode: false,
        sameStore: true,
        state: { Session: { user: 'ada', theme: 'dark' } },
      });
    });

    it('keep what was published and wired before the second loaded', async () => {
      await open(order[0]);
      await page.evaluate((first) => {
        window[first].wire({ Badge: { Session: { user: true } } }, { catchUp: true });
        window[first].publish('Session', { user: 'ada' });
      }, order[0]);
      await load(order[1]);
      const heard = await page.evaluate((second) => {
        const heard = [];
        window[second].observe({}, (appState, source, diff) => heard.push(diff), { name: 'Badge' });
        return heard;
      }, order[1]);
      assert.deepEqual(heard, [{ user: 'ada' }]);
    });

    it("share one rule table, where one's rule replaces the other's", async () => {
      await open(...order);
      const heard = await page.evaluate(() => {
        const heard = [];
        lit.observe({}, (appState, source, { count }) => heard.push(count), { name: 'Badge' });
        lit.wire({ Badge: { Cart: { count: true } } });
        const takeBack = react.wire({ Badge: { Cart: { count: (now) => now > 1 } } });
        for (const count of [1, 2]) lit.publish('Cart', { count });
        takeBack();
        react.publish('Cart', { count: 0 });
        return heard;
      });
      assert.deepEqual(heard, [2, 0]);
    });

    it("share one queue, so that a handler's change waits for both", async () => {
      await open(...order);
      const calls = await page.evaluate(() => {
        const calls = [];
        lit.observe({ Cart: { count: true } }, () => {
          react.publish('Total', { sum: 5 });
          calls.push('lit hears Cart');
        });
        react.observe({ Cart: { count: true }, Total: { sum: true } }, (appState, source) => {
          calls.push(`react hears ${source}`);
        });
        lit.publish('Cart', { count: 1 });
        return calls;
      });
      assert.deepEqual(calls, ['lit hears Cart', 'react hears Cart', 'react hears Total']);
    });

    it('share one loop guard, which stops a loop between their components', async () => {
      await open(...order);
      await page.evaluate(async () => {
        // The bound keeps a broken guard from freezing the page.
        const count = (now) => now < 1000;
        lit.Ping.takesStateWhen({ Pong: { count } });
        react.Pong.takesStateWhen({ Ping: { count } });
        const [ping] = await Promise.all([lit.mount(lit.Ping), react.mount(react.Pong)]);
        await ping.setState({ count: 0 });
      });
      await page.waitForFunction(() => errors.length || lit.store.getState().Ping.count === 1000);
      const [state, reported] = await page.evaluate(() => [lit.store.getState(), errors]);
      assert.deepEqual(state, { Ping: { count: 100 }, Pong: { count: 101 } });
      assert.equal(reported.length, 1);
      assert.match(reported[0], /^\[strux\] .*Ping → Pong → Ping/);
    });

    it('warn once between them about a name that looks renamed', async () => {
      await open(...order);
      const counts = await page.evaluate(async (teams) => {
        lit.wire({ Badge: { Cart: { count: true } } });
        const counts = [];
        for (const team of teams) {
          const { Cart, mount } = window[team];
          Object.defineProperty(Cart, 'name', { value: '_Cart' });
          await (await mount(Cart)).setState({ count: 1, team });
          counts.push([lit.store.getState()._Cart.team, warnings.length]);
        }
        return counts;
      }, order);
      assert.deepEqual(counts, [
        [order[0], 1],
        [order[1], 1],
      ]);
    });
  });
}

describe('a copy that meets the runtime of another release', () => {
  const { NEEDED_PROTOCOL, OLDEST_PROTOCOL } = versions;
  const LATER_PROTOCOL = NEEDED_PROTOCOL + 5;

  /** Loads the Lit bundle, and gives its runtime the protocol numbers of another release. */
  async function openWithRuntime(numbers) {
    await open('lit');
    await page.evaluate((numbers) => {
      window.runtime = Object.assign(document[Symbol.for('strux')], numbers);
      window.heard = [];
      lit.observe({ Cart: { count: true } }, (appState, source, { count }) => heard.push(count));
      lit.publish('Cart', { count: 1 });
    }, numbers);
  }

  for (const [age, numbers] of Object.entries({
    new: { oldestProtocol: NEEDED_PROTOCOL + 1, protocol: LATER_PROTOCOL },
    old: { oldestProtocol: 0, protocol: 0 },
  })) {
    it(`names both protocols if it is too ${age}, and leaves it working`, async () => {
      await openWithRuntime(numbers);
      const entries = await page.evaluateHandle(() => Object.entries(runtime));

      await assert.rejects(
        load('react'),
        new RegExp(`\\[strux\\] .*protocol ${OLDEST_PROTOCOL}\\b.*protocol ${numbers.protocol}\\b`),
      );

      const found = await page.evaluate((entries) => {
        lit.publish('Cart', { count: 2 });
        return {
          sameRuntime: document[Symbol.for('strux')] === runtime,
          newMembers: Reflect.ownKeys(runtime).length - entries.length,
          changedMembers: entries.filter(([key, value]) => runtime[key] !== value).length,
          heard,
        };
      }, entries);
      assert.deepEqual(found, {
        sameRuntime: true,
        newMembers: 0,
        changedMembers: 0,
        heard: [1, 2],
      });
    });
  }

  it('uses it if it is newer and still speaks its protocol', async () => {
    await openWithRuntime({ oldestProtocol: 1, protocol: LATER_PROTOCOL });
    await load('react');
    const found = await page.evaluate(() => {
      react.publish('Cart', { count: 2 });
      return { heard, protocol: document[Symbol.for('strux')].protocol };
    });
    assert.deepEqual(found, { heard: [1, 2], protocol: LATER_PROTOCOL });
  });
});

for (const team of Object.keys(TEAMS)) {
  describe(`a minified ${team} class without struxName`, () => {
    function changeCartTwice() {
      return page.evaluate(async (team) => {
        const { Cart, mount, observe } = window[team];
        const heard = [];
        observe({ Cart: { count: true } }, (appState, source, { count }) => heard.push(count));
        const cart = await mount(Cart);
        for (const count of [1, 2]) await cart.setState({ count });
        return { name: Cart.name, heard, warnings };
      }, team);
    }

    it('is not heard, and gets one warning that names both fixes', async () => {
      await open(team);
      const { name, heard, warnings } = await changeCartTwice();
      assert.deepEqual(heard, []);
      assert.equal(warnings.length, 1);
      for (const part of ['[strux]', `"${name}"`, 'struxName', 'keepNames']) {
        assert.ok(warnings[0].includes(part), `${warnings[0]} lacks ${part}`);
      }
    });

    it('is heard, with no warning, when built with keepNames', async () => {
      await open(`${team}-keep-names`);
      const found = await changeCartTwice();
      assert.deepEqual(found, { name: 'Cart', heard: [1, 2], warnings: [] });
    });
  });
}
