/** A Lit app and a React app, each built with its own Strux, under hosts that have none. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { federation } from '@module-federation/vite';
import { build } from 'vite';
import { launchChrome } from '../../scripts/chrome.mjs';
import { entries, root } from '../../scripts/entries.mjs';
import { serve } from '../support/serve.js';
import { APP_FILES, click, expectExchange, expectHeard, fixtures, open } from './support/apps.js';

const builtPackage = Object.entries(entries).map(([specifier, source]) => ({
  find: new RegExp(`^${specifier}$`),
  replacement: join(root, 'dist', source.replace(/\.ts$/, '.js')),
}));

function library(entry, format, name) {
  return {
    // Vite leaves this to a library's consumer, and both React and Redux read it.
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { lib: { entry, name, formats: [format], fileName: () => 'app.js' } },
  };
}

function remote(name) {
  return { type: 'module', name, entry: `/${name.replace('Remote', '')}/remoteEntry.js` };
}

/** For each framework, what it adds to the Vite configuration of an app and of the host. */
const FRAMEWORKS = {
  'module-federation': {
    app: (name, entry) => ({
      plugins: federation({
        name: `${name}Remote`,
        filename: 'remoteEntry.js',
        exposes: { './app': entry },
        shared: {},
        dts: false,
      }),
      build: { rolldownOptions: { input: entry } },
    }),
    host: () => ({
      plugins: federation({
        name: 'host',
        remotes: { litRemote: remote('litRemote'), reactRemote: remote('reactRemote') },
        shared: {},
        dts: false,
      }),
    }),
  },
  'single-spa': { app: (name, entry) => library(entry, 'es') },
  qiankun: { app: (name, entry) => library(entry, 'umd', `${name}App`), isSandboxed: true },
};

let browser;
before(async () => (browser = await launchChrome()));
after(() => browser?.close());

for (const [framework, { app, host, isSandboxed }] of Object.entries(FRAMEWORKS)) {
  describe(`under ${framework}`, () => {
    let site;
    let server;

    function buildPart(folder, base, config) {
      return build({
        ...config,
        root: join(fixtures, folder),
        base,
        configFile: false,
        logLevel: 'error',
        build: { ...config?.build, outDir: join(site, base), emptyOutDir: false },
      });
    }

    before(async () => {
      site = mkdtempSync(join(tmpdir(), 'strux-site-'));
      // Only the apps are told where Strux is, so a host that imported it would not build.
      await buildPart(`hosts/${framework}`, '/', host?.());
      for (const [name, file] of Object.entries(APP_FILES)) {
        const config = app(name, join(fixtures, 'apps', file));
        await buildPart('apps', `/${name}/`, { ...config, resolve: { alias: builtPackage } });
      }
      server = await serve({ folder: site });
    });

    after(async () => {
      await server?.close();
      rmSync(site, { recursive: true });
    });

    async function start(test, order) {
      const { page, problems } = await open(test, browser, server.origin);
      await page.waitForFunction(() => window.host);
      const mount = (name) => page.evaluate((name) => host.mount(name), name);
      async function unmount(name) {
        await page.evaluate((name) => host.unmount(name), name);
        await page.getByLabel(`${name} heard`).waitFor({ state: 'detached' });
      }
      for (const name of order) await mount(name);
      return { page, problems, mount, unmount };
    }

    it('each app has a copy of its own', async (test) => {
      const { page } = await start(test, ['lit', 'react']);
      const copies = await page.evaluate(() => {
        const functions = ['lit', 'react'].map((name) => host.exportsOf(name).publish);
        return new Set(functions.filter(Boolean)).size;
      });
      assert.equal(copies, 2);
    });

    if (isSandboxed) {
      it("the sandbox keeps each app's globals from the page", async (test) => {
        const { page } = await start(test, ['lit', 'react']);
        const found = await page.evaluate(() =>
          ['lit', 'react'].map((name) => [
            typeof host.exportsOf(name),
            typeof window[`${name}App`],
          ]),
        );
        assert.deepEqual(found, [
          ['object', 'undefined'],
          ['object', 'undefined'],
        ]);
      });
    }

    for (const order of [
      ['lit', 'react'],
      ['react', 'lit'],
    ]) {
      describe(`with the runtime created by the ${order[0]} app`, () => {
        for (const [leaver, stayer] of [order, order.toReversed()]) {
          it(`the apps talk both ways, also after the ${leaver} app is remounted`, async (test) => {
            const { page, problems, mount, unmount } = await start(test, order);
            await expectExchange(page);
            await click(page, leaver);
            await expectHeard(page, stayer, [1, 2]);

            await unmount(leaver);
            await click(page, stayer);
            await mount(leaver);
            await expectHeard(page, leaver, [2]);

            await click(page, stayer);
            await expectHeard(page, leaver, [2, 3]);
            // The new instance counts from the start.
            await click(page, leaver);
            await expectHeard(page, stayer, [1, 2, 1]);
            assert.deepEqual(problems, []);
          });
        }

        it('changes and errors still arrive while that app is unmounted', async (test) => {
          const { page, problems, unmount } = await start(test, order);
          await expectExchange(page);
          await unmount(order[0]);
          const reported = page.waitForEvent('pageerror');
          await page.evaluate((name) => {
            const { observe, publish } = host.exportsOf(name);
            observe({ Cart: { count: true } }, () => {
              throw new Error('Out of stock');
            });
            publish('Cart', { count: 7 });
            publish('Coupon', { count: 7 });
          }, order[1]);
          await expectHeard(page, order[1], [1, 7]);
          await reported;
          assert.match(problems.join('\n'), /^\[strux\] .*Cart.*Out of stock.*$/);
        });
      });
    }
  });
}
