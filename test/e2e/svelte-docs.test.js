/** The components of docs/svelte.md, as they are printed, under the real compiler. */
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { compile, compileModule } from 'svelte/compiler';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { blocksOf } from '../support/docs.js';
import { serve } from '../support/serve.js';
import { watchProblems } from '../support/shop.js';

const blocks = blocksOf('docs/svelte.md', /^svelte$/).map(({ code }) => code);
const [Badge, Cart, Viewed, Wishlist] = blocks;

/** The page's components, and the mistakes that it warns of. */
const COMPONENTS = {
  Badge,
  Cart,
  Viewed,
  Wishlist,
  TrackingCart: Cart.replace(/untrack\(\(\) => (.*)\);/, '$1;'),
  WholeCart: Cart.replace('{ lines, ', '{ ...$state.snapshot(cart), '),
  ProxyCart: Cart.replace('$state.snapshot(cart.lines)', 'cart.lines'),
};

const SHARED = `
  import * as strux from 'strux/core';
  ${Object.keys(COMPONENTS)
    .map((name) => `import ${name} from '${name}.svelte';`)
    .join('\n')}
  const components = { ${Object.keys(COMPONENTS)} };
  const countMembers = () => (globalThis.document ?? globalThis)[Symbol.for('strux')].members.size;`;

const CLIENT = `${SHARED}
  import { flushSync, hydrate, mount, unmount } from 'svelte';
  import { persist } from 'strux/persist';
  import { theirs } from 'theirs.svelte';

  Object.assign(window, strux, {
    countMembers, flushSync, persist, theirs, unmount,
    show(name) {
      const target = document.body;
      const component = (target.hasChildNodes() ? hydrate : mount)(components[name], { target });
      flushSync();
      return component;
    },
    // A button's own method does nothing while an earlier click is being handled.
    press: () => document.querySelector('button').dispatchEvent(new Event('click', { bubbles: true })),
    click() {
      press();
      flushSync();
    },
    type(value) {
      const input = Object.assign(document.querySelector('input'), { value });
      input.dispatchEvent(new Event('input'));
      flushSync();
    },
    read(selector) {
      flushSync();
      return document.querySelector(selector).textContent;
    },
    /** A list that gains each diff of the cart from now on. */
    listen(rules = { lines: true, count: true, coupon: true }) {
      const diffs = [];
      strux.observe({ Cart: rules }, (appState, source, diff) => diffs.push(diff));
      return diffs;
    },
  });`;

const SERVER = `${SHARED}
  import { render } from 'svelte/server';

  export const html = Object.fromEntries(
    Object.entries(components).map(([name, component]) => [name, render(component).body]),
  );
  export const left = { state: strux.store.getState(), members: countMembers() };`;

function compileSvelte(generate) {
  function compileOne(filename) {
    const name = filename.replace('.svelte', '');
    if (name === 'theirs') return compileModule('export const theirs = $state({ visits: 0 });', {});
    return compile(COMPONENTS[name], { filename, generate });
  }
  return {
    name: 'compile-svelte',
    setup(build) {
      build.onResolve({ filter: /^\w+\.svelte$/ }, ({ path }) => ({ path, namespace: 'svelte' }));
      build.onLoad({ filter: /./, namespace: 'svelte' }, ({ path }) => ({
        contents: compileOne(path).js.code,
        resolveDir: build.initialOptions.absWorkingDir,
      }));
    },
  };
}

const FERN = { id: 'fern' };
let browser, page, problems, rendered, server;

before(async () => {
  const code = await bundle(SERVER, { platform: 'node', plugins: [compileSvelte('server')] });
  rendered = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  server = await serve({
    files: {
      '/index.html':
        '<!doctype html><link rel="icon" href="data:," /><script type="module" src="/app.js"></script>',
      '/app.js': await bundle(CLIENT, { plugins: [compileSvelte('client')] }),
    },
  });
  browser = await launchChrome();
  page = await browser.newPage();
  problems = watchProblems(page);
});

after(() => Promise.all([browser?.close(), server?.close()]));

function describeOnFreshPages(title, define) {
  describe(title, () => {
    beforeEach(() => page.goto(server.origin));
    afterEach(async () => {
      await page.evaluate(() => localStorage.clear());
      assert.deepEqual(problems.splice(0), []);
    });
    define();
  });
}

describe('the page', () => {
  it('has four components, which compile without a warning', () => {
    assert.deepEqual(
      blocks.map((code) => compile(code, {}).warnings),
      [[], [], [], []],
    );
  });

  it('publishes nothing on a server, and leaves no observer there', () => {
    assert.match(rendered.html.Cart, /Add/);
    assert.deepEqual(rendered.left, { state: {}, members: 0 });
  });
});

describeOnFreshPages('reading a value', () => {
  it("corrects the server's text, follows the value, and ends with the component", async () => {
    const found = await page.evaluate(async (html) => {
      document.body.innerHTML = html;
      const output = document.querySelector('output');
      const shown = [read('output')];
      publish('Cart', { count: 1 });
      const badge = show('Badge');
      shown.push(read('output'));
      publish('Cart', { count: 2 });
      shown.push(read('output'));
      const isHydrated = output.isConnected;
      await unmount(badge);
      return { shown, isHydrated, members: countMembers() };
    }, rendered.html.Badge);
    assert.deepEqual(found, { shown: ['0', '1', '2'], isHydrated: true, members: 0 });
  });
});

describeOnFreshPages('publishing state', () => {
  const addTwiceAndType = (name) =>
    page.evaluate((name) => {
      const diffs = listen();
      show(name);
      click();
      click();
      type('SPRING');
      return diffs;
    }, name);

  it('makes each mutation one change, of the keys that it has touched', async () => {
    assert.deepEqual(await addTwiceAndType('Cart'), [
      { lines: [], count: 0, coupon: '' },
      { lines: [FERN], count: 1 },
      { lines: [FERN, FERN], count: 2 },
      { coupon: 'SPRING' },
    ]);
  });

  it('would change the lines at each keystroke with one snapshot of everything', async () => {
    const diffs = await addTwiceAndType('WholeCart');
    assert.deepEqual(diffs.at(-1), { lines: [FERN, FERN], coupon: 'SPRING' });
  });

  it('would hide a mutation from the rules without a snapshot', async () => {
    const diffs = await addTwiceAndType('ProxyCart');
    assert.deepEqual(diffs[1], { count: 1 });
  });

  for (const [name, title, expected] of [
    ['Cart', 'publishes no proxy, at any depth', [FERN]],
    ['ProxyCart', 'would publish what cannot be cloned without a snapshot', 'DataCloneError'],
  ]) {
    it(title, async () => {
      const found = await page.evaluate((name) => {
        show(name);
        click();
        try {
          return structuredClone(store.getState()).Cart.lines;
        } catch (error) {
          return error.name;
        }
      }, name);
      assert.deepEqual(found, expected);
    });
  }

  for (const [name, title, expected] of [
    ['Cart', "tracks nothing that another team's handler reads", [0]],
    ['TrackingCart', 'would track what that handler reads without untrack', [0, 1]],
  ]) {
    it(title, async () => {
      const found = await page.evaluate((name) => {
        const seen = [];
        observe({ Cart: { count: ['always', true] } }, () => seen.push(theirs.visits));
        show(name);
        theirs.visits++;
        flushSync();
        return seen;
      }, name);
      assert.deepEqual(found, expected);
    });
  }
});

describeOnFreshPages('hearing events', () => {
  it('hears each one, also an equal one, until the component is destroyed', async () => {
    const found = await page.evaluate(async () => {
      const viewed = show('Viewed');
      for (const id of ['fern', 'fern', 'aloe']) emit('Catalogue', 'viewed', id);
      const shown = read('p');
      const members = [countMembers()];
      await unmount(viewed);
      return { shown, members: [...members, countMembers()] };
    });
    assert.deepEqual(found, { shown: 'fern, fern, aloe', members: [1, 0] });
  });
});

describeOnFreshPages('state that an effect publishes', () => {
  it('comes back with the next publish after a clear', async () => {
    const found = await page.evaluate(() => {
      const lines = select('Cart', 'lines');
      show('Cart');
      click();
      clear('Cart');
      flushSync();
      const cleared = lines.get();
      type('SPRING');
      return [cleared, lines.get()];
    });
    assert.deepEqual(found, [undefined, [FERN]]);
  });

  it('is saved, and overwritten by the mount after a reload', async () => {
    await page.evaluate(() => {
      persist('Cart', { keys: ['lines'] });
      show('Cart');
      click();
    });
    await page.reload();
    const found = await page.evaluate(() => {
      const lines = select('Cart', 'lines');
      persist('Cart', { keys: ['lines'] });
      const restored = lines.get();
      show('Cart');
      return [restored, lines.get()];
    });
    assert.deepEqual(found, [[FERN], []]);
  });

  it("goes round far past the loop guard's 100 steps", async () => {
    await page.evaluate(() => {
      show('Cart');
      observe({ Cart: { count: (count) => count < 300 } }, press);
      press();
    });
    await page.waitForFunction(() => select('Cart', 'count').get() === 300);
  });
});

describeOnFreshPages('state in the store alone', () => {
  it('is restored after a reload, and emptied for good by a clear', async () => {
    await page.evaluate(() => {
      persist('Wishlist', { keys: ['ids'] });
      show('Wishlist');
      click();
      click();
    });
    await page.reload();
    const shown = await page.evaluate(() => {
      persist('Wishlist', { keys: ['ids'] });
      show('Wishlist');
      return [() => {}, () => clear('Wishlist'), click].map((step) => (step(), read('output')));
    });
    assert.deepEqual(shown, ['2', '0', '1']);
  });

  it('is covered by the loop guard when a handler publishes it', async () => {
    const errors = await page.evaluate(() => {
      const errors = [];
      onError((error) => errors.push(error.message));
      observe({ Wishlist: { ids: (ids) => ids.length < 300 } }, press);
      show('Wishlist');
      click();
      return errors;
    });
    assert.deepEqual(errors, ['[strux] Stopped a loop: Wishlist → Wishlist. Add a validator.']);
  });
});
