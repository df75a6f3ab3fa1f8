/** Lit, React, Vue, Angular and Svelte on one page, each bundled apart from the packed package. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';
import { launchChrome } from '../../scripts/chrome.mjs';
import { serve } from '../support/serve.js';
import { eventually } from '../support/shop.js';
import { open } from './support/apps.js';
import { createProject } from './support/project.js';

const RING = ['Lit', 'React', 'Vue', 'Angular', 'Svelte'];
const PARTS = [...RING, 'Wiring'];

const rotations = (items) => items.map((_, at) => [...items.slice(at), ...items.slice(0, at)]);

const compileSvelte = {
  name: 'compile-svelte',
  setup(build) {
    build.onLoad({ filter: /\.svelte$/ }, ({ path }) => ({
      contents: compile(readFileSync(path, 'utf8'), { filename: path }).js.code,
    }));
  },
};

const builds = {};
let browser, server;

before(async () => {
  const project = await createProject('ring');
  const files = { '/index.html': readFileSync(join(project, 'index.html')) };
  for (const part of PARTS) {
    builds[part] = await build({
      absWorkingDir: project,
      entryPoints: [`./${part.toLowerCase()}`],
      bundle: true,
      minify: true,
      format: 'esm',
      target: 'es2022',
      jsx: 'automatic',
      plugins: [compileSvelte],
      metafile: true,
      write: false,
    });
    files[`/${part}.js`] = builds[part].outputFiles[0].text;
  }
  server = await serve({ files });
  browser = await launchChrome();
});

after(() => Promise.all([browser?.close(), server?.close()]));

async function openRing(test, parts = []) {
  const { page, problems } = await open(test, browser, server.origin);
  // Vue and Angular catch what their components throw, and only log it.
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  const output = (label) => page.getByLabel(label);

  async function load(part) {
    await page.evaluate((url) => import(url).then(() => {}), `/${part}.js`);
    if (RING.includes(part)) await page.getByRole('heading', { name: part }).waitFor();
  }
  for (const part of parts) await load(part);

  return {
    page,
    problems,
    load,
    click: (name) => page.getByRole('button', { name }).click(),
    showsReply: (app, text) => eventually(() => output(`${app} reply`).textContent(), text),
    showsHops: (hops) =>
      eventually(
        () => Promise.all(RING.map((app) => output(`${app} token`).textContent())),
        hops.map(String),
      ),
  };
}

it('each bundle is minified, and has the packed engine and one framework', () => {
  const packages = ['lit-html', 'react', 'vue', '@angular/core', 'svelte'];
  for (const [index, part] of PARTS.entries()) {
    const { metafile, outputFiles } = builds[part];
    const [{ inputs, imports }] = Object.values(metafile.outputs);
    const paths = Object.keys(inputs);
    assert.deepEqual(imports, []);
    assert.ok(inputs['node_modules/strux/dist/src/core/engine/index.js'].bytesInOutput, part);
    assert.doesNotMatch(outputFiles[0].text, /function reportLoop/);
    assert.deepEqual(
      packages.filter((name) => paths.some((path) => path.includes(`node_modules/${name}/`))),
      packages.slice(index, index + 1),
    );
  }
});

// Each part is first, and so runs the engine, once with the ring's direction and once against it.
for (const order of [...rotations(PARTS), ...rotations(PARTS.toReversed())]) {
  describe(`loaded as ${order.join(', ')}`, () => {
    it('a token and two requests that are sent as early as possible arrive', async (test) => {
      const ring = await openRing(test);
      const buttons = { Lit: 'One lap', React: 'React asks', Svelte: 'Svelte asks' };
      for (const part of order) {
        await ring.load(part);
        if (buttons[part]) await ring.click(buttons[part]);
      }
      await ring.showsHops([1, 2, 3, 4, 5]);
      await ring.showsReply('React', 'Angular greets React');
      await ring.showsReply('Svelte', 'Vue greets Svelte');
      assert.deepEqual(ring.problems, []);
    });

    it('an endless ring is stopped and named, and a long one then runs to its end', async (test) => {
      const ring = await openRing(test, order);
      await ring.click('For ever');
      await eventually(
        () => ring.problems,
        ['[strux] Stopped a loop: Lit → React → Vue → Angular → Svelte → Lit. Add a validator.'],
      );
      // The click and 100 steps are delivered. React's answer to the last is stored, but not heard.
      await ring.showsHops([101, 102, 98, 99, 100]);

      await ring.click('19 laps');
      await ring.showsHops([91, 92, 93, 94, 95]);
      assert.equal(ring.problems.length, 1);
    });
  });
}
