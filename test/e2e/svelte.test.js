/** `select` as a store of the real Svelte: in its helpers, and in a compiled component. */
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { compile } from 'svelte/compiler';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';

const BADGE = `
  <script>
    import { select } from 'strux/core';
    let { source } = $props();
    const count = $derived(select(source, 'count'));
  </script>
  <b>{$count ?? 'empty'}</b>`;

const APP = `
  import { flushSync, mount, unmount } from 'svelte';
  import { derived, fromStore, get, writable } from 'svelte/store';
  import * as strux from 'strux/core';
  import Badge from 'Badge.svelte';

  const { members, rulesBySource } = document[Symbol.for('strux')];

  Object.assign(window, strux, {
    derived,
    get,
    writable,
    unmount,
    /** \`source\` is a Svelte store that holds the name whose count the badge shows. */
    mountBadge(source) {
      const name = fromStore(source);
      const props = { get source() { return name.current; } };
      return mount(Badge, { target: document.body, props });
    },
    readBadge() {
      flushSync();
      return document.querySelector('b').textContent;
    },
    joined: () => ({ members: members.size, sources: [...rulesBySource.keys()] }),
  });`;

const NOTHING = { members: 0, sources: [] };

const compileBadge = {
  name: 'compile-badge',
  setup(build) {
    const resolveDir = build.initialOptions.absWorkingDir;
    build.onResolve({ filter: /^Badge\.svelte$/ }, ({ path }) => ({ path, namespace: 'svelte' }));
    build.onLoad({ filter: /./, namespace: 'svelte' }, ({ path }) => ({
      contents: compile(BADGE, { filename: path }).js.code,
      resolveDir,
    }));
  },
};

const problems = [];
let browser, page, server;

before(async () => {
  server = await serve({
    files: {
      '/index.html':
        '<!doctype html><title>Svelte</title><script type="module" src="/app.js"></script>',
      '/app.js': await bundle(APP, { plugins: [compileBadge] }),
    },
  });
  browser = await launchChrome();
  page = await browser.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
});

after(() => Promise.all([browser?.close(), server?.close()]));

function describeOnFreshPages(title, define) {
  describe(title, () => {
    beforeEach(() => page.goto(server.origin));
    afterEach(() => assert.deepEqual(problems.splice(0), []));
    define();
  });
}

describeOnFreshPages('a selection in svelte/store', () => {
  it('is read by get, also inside a handler, which leaves nothing', async () => {
    const found = await page.evaluate(() => {
      const count = select('Cart', 'count');
      const values = [get(count)];
      const stop = observe({ Cart: { count: true } }, () => values.push(get(count)));
      publish('Cart', { count: 1 });
      stop();
      values.push(get(count));
      return { values, left: joined() };
    });
    assert.deepEqual(found, { values: [undefined, 1, 1], left: NOTHING });
  });

  it("is followed by derived, beside Svelte's own stores, until the last subscriber ends", async () => {
    const found = await page.evaluate(() => {
      const values = [];
      const price = writable(5);
      const total = derived([select('Cart', 'count'), price], ([count = 0, each]) => count * each);
      publish('Cart', { count: 1 });
      const stop = total.subscribe((value) => values.push(value));
      publish('Cart', { count: 2 });
      price.set(6);
      forget('Cart');
      stop();
      return { values, left: joined() };
    });
    assert.deepEqual(found, { values: [5, 10, 12, 0], left: NOTHING });
  });
});

describeOnFreshPages('a Svelte component with $count', () => {
  it('shows the published value, each change and forget, and leaves nothing', async () => {
    const found = await page.evaluate(async () => {
      publish('Cart', { count: 1 });
      const badge = mountBadge(writable('Cart'));
      const shown = [readBadge()];
      publish('Cart', { count: 2 });
      shown.push(readBadge());
      forget('Cart');
      shown.push(readBadge());
      await unmount(badge);
      return { shown, left: joined() };
    });
    assert.deepEqual(found, { shown: ['1', '2', 'empty'], left: NOTHING });
  });

  it('follows only the new selection when a prop changes it', async () => {
    const found = await page.evaluate(() => {
      publish('Cart', { count: 1 });
      publish('Wishlist', { count: 7 });
      const source = writable('Cart');
      mountBadge(source);
      const shown = [readBadge()];
      source.set('Wishlist');
      shown.push(readBadge());
      publish('Wishlist', { count: 8 });
      publish('Cart', { count: 2 });
      shown.push(readBadge());
      return { shown, left: joined() };
    });
    assert.deepEqual(found, {
      shown: ['1', '7', '8'],
      left: { members: 1, sources: ['Wishlist'] },
    });
  });
});
