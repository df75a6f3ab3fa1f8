/** Strux beside the real Svelte: `select` as its store, and an element in its template. */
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

const STATUS = `
  <script>
    let { status } = $props();
  </script>
  <x-status state={status}></x-status>`;

const APP = `
  import { flushSync, mount, unmount } from 'svelte';
  import { derived, fromStore, get, writable } from 'svelte/store';
  import * as strux from 'strux/core';
  import { StruxElement } from 'strux';
  import Badge from 'Badge.svelte';
  import Status from 'Status.svelte';

  customElements.define('x-status', class extends StruxElement {});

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
    flushSync,
    mountStatus(source) {
      const status = fromStore(source);
      mount(Status, { target: document.body, props: { get status() { return status.current; } } });
    },
    readBadge() {
      flushSync();
      return document.querySelector('b').textContent;
    },
    joined: () => ({ members: members.size, sources: [...rulesBySource.keys()] }),
  });`;

const NOTHING = { members: 0, sources: [] };

const compileSvelte = {
  name: 'compile-svelte',
  setup(build) {
    const resolveDir = build.initialOptions.absWorkingDir;
    build.onResolve({ filter: /^(Badge|Status)\.svelte$/ }, ({ path }) => ({
      path,
      namespace: 'svelte',
    }));
    build.onLoad({ filter: /./, namespace: 'svelte' }, ({ path }) => ({
      contents: compile(path === 'Badge.svelte' ? BADGE : STATUS, { filename: path }).js.code,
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
      '/app.js': await bundle(APP, { plugins: [compileSvelte] }),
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

describeOnFreshPages('an element in a template', () => {
  it('gets state as an attribute, and keeps its own', async () => {
    const found = await page.evaluate(async () => {
      const status = writable('error');
      mountStatus(status);
      flushSync();
      const element = document.querySelector('x-status');
      const values = [element.getAttribute('state')];
      await element.updateComplete;
      status.set('ok');
      flushSync();
      return [...values, element.getAttribute('state'), element.state];
    });
    assert.deepEqual(found, ['error', 'ok', {}]);
  });
});
