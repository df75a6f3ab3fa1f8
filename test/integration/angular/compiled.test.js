/** The example in the docs, compiled ahead of time by Angular's compiler and built for production. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import linker from '@angular/compiler-cli/linker/babel';
import { transformAsync } from '@babel/core';
import { build } from 'esbuild';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { blocksOf } from '../../support/docs.js';
import { serve } from '../../support/serve.js';
import { eventually } from '../../support/shop.js';
import { open } from '../support/apps.js';
import { createProject, runTool } from '../support/project.js';

const config = {
  compilerOptions: {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    experimentalDecorators: true,
    types: [],
    outDir: 'out',
  },
  angularCompilerOptions: { strictTemplates: true },
  files: ['shop.ts'],
};

/** Angular's packages ship half compiled, and its builder finishes them in this way. */
const link = {
  name: 'link-angular',
  setup(build) {
    build.onLoad({ filter: /@angular.*\.mjs$/ }, async ({ path }) => {
      const options = { filename: path, plugins: [linker], compact: false, configFile: false };
      return { contents: (await transformAsync(readFileSync(path, 'utf8'), options)).code };
    });
  },
};

it("the docs' example runs in production, with no compiler on the page", async (test) => {
  const project = await createProject('angular-compiled');
  writeFileSync(join(project, 'shop.ts'), blocksOf('docs/angular.md', /^ts$/)[0].code);
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(config));
  const { status, output } = await runTool(project, 'ngc');
  assert.equal(status, 0, output);

  const { outputFiles, metafile } = await build({
    absWorkingDir: project,
    entryPoints: ['./main.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    define: { ngDevMode: 'false', ngJitMode: 'false' },
    plugins: [link],
    metafile: true,
    write: false,
  });
  assert.ok(!Object.keys(metafile.inputs).some((path) => path.includes('@angular/compiler')));

  const server = await serve({ files: { '/main.js': outputFiles[0].text }, folder: project });
  const browser = await launchChrome();
  test.after(() => Promise.all([browser.close(), server.close()]));
  const { page, problems } = await open(test, browser, server.origin);
  const badge = () => page.getByRole('status').textContent();
  await eventually(badge, '0 ');
  await page.getByRole('button', { name: 'Add' }).click();
  await eventually(badge, '1 ');
  await page.getByRole('button', { name: 'View' }).click();
  await eventually(badge, '1 Fern');
  assert.deepEqual(problems, []);
});
