/** What `npm run size` measures, in gzipped bytes without the frameworks, and each row's limit. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { browserFiles, entries, frameworks, root } from './entries.mjs';

const ELEMENT = `export { StruxElement } from 'strux';`;
const SHELL = `export { StruxElement, wire } from 'strux';`;
const CLASS = `export { Component } from 'strux/react-bridge';`;
const HOOKS = `export { useStruxState, useStruxValue, useTakesState } from 'strux/react-bridge';`;
const VALUE_HOOK = `export { useStruxValue } from 'strux/react-bridge';`;

const ENTRY_LIMITS = {
  'strux/core': 14_800,
  strux: 19_900,
  'strux/react-bridge': 22_300,
  'strux/vue': 21_500,
  'strux/angular': 20_400,
  'strux/testing': 12_900,
  'strux/persist': 18_100,
  'strux/link': 22_700,
  'strux/devtools': 53_400,
};

const all = (entry) => `export * from '${entry}';`;
const gzipped = (contents) => gzipSync(contents, { level: 9 }).length;
const sum = (numbers) => numbers.reduce((total, number) => total + number);

const options = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  external: frameworks,
  write: false,
};

async function full(contents, more) {
  const { outputFiles } = await build({
    ...options,
    stdin: { contents, resolveDir: root },
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    ...more,
  });
  return gzipped(outputFiles[0].contents);
}

const guest = (contents) => full(contents, { conditions: ['strux-guest', 'module'] });

/** The prebuilt files that a browser fetches for these imports. */
async function filesFetchedFor(imports) {
  const entryPoints = imports.map((entry) => browserFiles[entry]);
  const { metafile } = await build({ ...options, entryPoints, outdir: 'unused', metafile: true });
  return Object.keys(metafile.inputs);
}

/** Each row has a `label`, its `bytes` and a `limit`. `inReadme` is what precedes its figure there. */
export async function measureRows() {
  const files = await filesFetchedFor(['strux', 'strux/core', 'strux/react-bridge']);
  const rows = [
    {
      label: 'A full copy with `StruxElement` and `Component`',
      bytes: await full(ELEMENT + CLASS),
      limit: 22_500,
      inReadme: 'together are',
    },
    { label: 'A guest with `StruxElement`', bytes: await guest(ELEMENT), limit: 8000 },
    { label: "A guest with React's three state hooks", bytes: await guest(HOOKS), limit: 8000 },
    { label: 'A guest with only `useStruxValue`', bytes: await guest(VALUE_HOOK), limit: 1800 },
    {
      label: 'A shell with Lit and `wire`, and guests for Lit, classes and hooks',
      bytes: sum(await Promise.all([full(SHELL), guest(ELEMENT), guest(CLASS), guest(HOOKS)])),
      limit: 44_000,
      inReadme: 'three guests come to',
    },
    {
      label: '`strux`, `core` and `react-bridge` by import map',
      bytes: sum(files.map((file) => gzipped(readFileSync(join(root, file))))),
      limit: 31_000,
      files: { count: files.length, limit: 10 },
    },
  ];
  for (const entry of Object.keys(entries)) rows.push(await measureEntry(entry));
  return rows;
}

async function measureEntry(entry) {
  if (entry === 'strux/contracts') {
    const core = all('strux/core');
    const bytes = (await full(core + all(entry))) - (await full(core));
    return { label: `\`${entry}\`, beyond \`strux/core\``, bytes, limit: 3000 };
  }
  const limit = ENTRY_LIMITS[entry];
  if (!limit) throw new Error(`scripts/size-rows.mjs has no limit for ${entry}.`);
  return { label: `All of \`${entry}\``, bytes: await full(all(entry)), limit };
}
