/** Pages that fetch one engine, built from the packed package by real bundlers. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { federation } from '@module-federation/vite';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';
import { launchChrome } from '../../scripts/chrome.mjs';
import { blocksOf } from '../support/docs.js';
import { serve } from '../support/serve.js';
import { expectExchange, open } from './support/apps.js';
import { createProject, runTool } from './support/project.js';

/** A field that only the engine sets. Minifiers keep the names of fields. */
const ENGINE = /\bisRetired\b/;

const VITE_GUEST = { resolve: { conditions: ['strux-guest', ...vite.defaultClientConditions] } };

let browser, project, server;

before(async () => {
  [project, browser] = await Promise.all([createProject('guests'), launchChrome()]);
  server = await serve({
    folder: join(project, 'site'),
    files: { '/blank.html': '<!doctype html><body>' },
  });
});

after(() => Promise.all([browser?.close(), server?.close()]));

function buildWithVite(folder, { build, ...config }) {
  return vite.build({
    ...config,
    root: project,
    base: `/${folder}/`,
    configFile: false,
    logLevel: 'error',
    build: { ...build, outDir: join(project, 'site', folder), emptyOutDir: false },
  });
}

/** Each builds `name`.js of the project for production, into the site's `folder`. */
const BUNDLERS = {
  vite: (folder, name, isGuest) =>
    buildWithVite(folder, {
      ...(isGuest && VITE_GUEST),
      build: {
        rolldownOptions: {
          input: join(project, `${name}.js`),
          output: { entryFileNames: '[name].js' },
        },
      },
    }),

  async webpack(folder, name, isGuest) {
    const stats = await promisify(webpack)({
      mode: 'production',
      context: project,
      entry: `./${name}.js`,
      output: { path: join(project, 'site', folder), filename: `${name}.js` },
      resolve: isGuest ? { conditionNames: ['strux-guest', '...'] } : {},
      // Minifying React takes most of this file's time.
      optimization: { minimize: name !== 'react' },
    });
    assert.ok(!stats.hasErrors(), stats.toString('errors-only'));
  },

  esbuild: (folder, name, isGuest) =>
    esbuild.build({
      absWorkingDir: project,
      entryPoints: [`${name}.js`],
      outdir: join('site', folder),
      bundle: true,
      minify: true,
      format: 'esm',
      ...(isGuest && { conditions: ['strux-guest', 'module'] }),
    }),
};

/** Opens a page of the site. `engines` lists the scripts with an engine that the page has fetched. */
async function visit(test, path) {
  const { page, problems } = await open(test, browser, `${server.origin}/blank.html`);
  const engines = [];
  page.on('request', (request) => {
    const { pathname } = new URL(request.url());
    if (!pathname.endsWith('.js')) return;
    if (ENGINE.test(readFileSync(join(project, 'site', pathname), 'utf8'))) engines.push(pathname);
  });
  if (path) await page.goto(server.origin + path);
  const load = (script) => page.evaluate((script) => import(script).then(() => {}), script);
  return { page, problems, engines, load };
}

for (const [bundler, build] of Object.entries(BUNDLERS)) {
  describe(`built by ${bundler}`, () => {
    const scriptOf = (name) => `/${bundler}/${name}.js`;

    before(async () => {
      for (const name of ['shell', 'through-kit']) await build(bundler, name, false);
      for (const name of ['lit', 'react']) await build(bundler, name, true);
    });

    it("two guests talk both ways on the shell's engine, and fetch no other", async (test) => {
      const { page, problems, engines, load } = await visit(test);
      for (const name of ['shell', 'lit', 'react']) await load(scriptOf(name));
      await expectExchange(page);
      assert.deepEqual({ engines, problems }, { engines: [scriptOf('shell')], problems: [] });
    });

    it('a guest that loads first says what to do, and leaves the page alone', async (test) => {
      const { page, load } = await visit(test);
      for (const name of ['lit', 'react']) {
        await assert.rejects(load(scriptOf(name)), /found no engine\. Import "strux\/core"/);
      }
      const traces = await page.evaluate(() => [
        Symbol.for('strux') in document,
        document.body.innerHTML,
      ]);
      assert.deepEqual(traces, [false, '']);
    });

    it('a full copy keeps its engine behind a library without side effects', async (test) => {
      const { page, load } = await visit(test);
      await load(scriptOf('through-kit'));
      assert.deepEqual(await page.evaluate(() => window.state), {});
    });
  });
}

it("the manual's config for Vite builds a guest", async (test) => {
  const { code } = blocksOf('docs/one-engine.md', /^js$/).find(({ code }) => /vite/.test(code));
  writeFileSync(join(project, 'vite.config.mjs'), code);
  writeFileSync(join(project, 'cart.js'), "import './lit.js'; import './react.js';");
  const { status, output } = await runTool(project, 'vite', 'build', '--outDir', 'site/manual');
  assert.equal(status, 0, output);
  await BUNDLERS.esbuild('manual', 'shell', false);

  const { page, problems, engines, load } = await visit(test);
  for (const name of ['shell', 'cart']) await load(`/manual/${name}.js`);
  await expectExchange(page);
  assert.deepEqual({ engines, problems }, { engines: ['/manual/shell.js'], problems: [] });
});

describe('under Module Federation', () => {
  const SHARED = Object.fromEntries(
    [
      'strux',
      'strux/core',
      'strux/react-bridge',
      'strux/persist',
      'lit',
      'react',
      'react-dom',
      'react-dom/client',
    ].map((name) => [name, { singleton: true }]),
  );

  /** By recipe: what all three builds share, and what the teams add to their configuration. */
  const RECIPES = {
    guests: { shared: {}, team: VITE_GUEST },
    shared: { shared: SHARED },
  };

  async function buildSite(recipe, { shared, team }) {
    const remotes = {};
    for (const app of ['lit', 'react']) {
      const name = `${app}Remote`;
      const input = join(project, `${app}.js`);
      const exposes = { './app': input };
      remotes[name] = { type: 'module', name, entry: `/${recipe}/${app}/remoteEntry.js` };
      await buildWithVite(`${recipe}/${app}`, {
        ...team,
        plugins: federation({ name, filename: 'remoteEntry.js', exposes, shared, dts: false }),
        build: { rolldownOptions: { input } },
      });
    }
    await buildWithVite(recipe, {
      plugins: federation({ name: 'host', remotes, shared, dts: false }),
    });
  }

  for (const [recipe, settings] of Object.entries(RECIPES)) {
    it(`the recipe "${recipe}" fetches one engine, the host's`, async (test) => {
      await buildSite(recipe, settings);
      const { page, problems, engines } = await visit(test, `/${recipe}/`);
      await expectExchange(page);
      assert.deepEqual(problems, []);
      assert.deepEqual(
        engines.map((path) => dirname(path)),
        [`/${recipe}/assets`],
      );
    });
  }
});
