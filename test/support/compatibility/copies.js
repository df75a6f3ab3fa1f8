/** The copies of Strux that the suite can put on a page, and their bundles. */
import assert from 'node:assert/strict';
import * as versions from '../../../dist/src/core/versions.js';
import { releaseEntries, RELEASES } from '../../../scripts/release.mjs';
import { bundle } from '../bundle.js';

/** The copies that are the built working tree under other numbers, as later releases will be. */
const RENUMBERED = {
  next: { ENGINE_REVISION: versions.ENGINE_REVISION + 1 },
  // Its revision is the lowest, so that only its protocol can make it the newest.
  nextProtocol: { OFFERED_PROTOCOL: versions.OFFERED_PROTOCOL + 1, ENGINE_REVISION: 0 },
};

/** Whether the working tree's numbers have been raised since a release, so that it takes over. */
export function isBuildNewerThan(version) {
  const { protocol, revision } = RELEASES[version];
  return (versions.OFFERED_PROTOCOL - protocol || versions.ENGINE_REVISION - revision) > 0;
}

function renumber(numbers) {
  const contents = Object.entries({ ...versions, ...numbers })
    .map(([name, number]) => `export const ${name} = ${number};`)
    .join('\n');
  return {
    name: 'renumber',
    setup: (build) => build.onLoad({ filter: /core[/\\]versions\.js$/ }, () => ({ contents })),
  };
}

function optionsFor(copy) {
  if (copy in RELEASES) return { alias: releaseEntries(copy) };
  if (copy in RENUMBERED) return { plugins: [renumber(RENUMBERED[copy])] };
  if (copy === 'guest') return { conditions: ['strux-guest'] };
  // The twin is the build once more, under a name by which a test can tell the two apart.
  assert.ok(copy === 'build' || copy === 'twin', `There is no copy "${copy}".`);
  return {};
}

/**
 * Bundles an entry of this folder, such as `core`, with one copy of Strux: a release, by its
 * version, or the working tree, as `build` or `guest`. The script only defines `bundles[copy]`, so that a test
 * can load the copy at any moment, even inside a handler. In a stack trace, its file is
 * `copy-${copy}.js`.
 */
export async function bundleCopy(copy, entry) {
  let inputs;
  const listInputs = {
    name: 'list-inputs',
    setup: (build) => build.onEnd(({ metafile }) => void (inputs = metafile?.inputs)),
  };
  const { alias = {}, plugins = [], conditions } = optionsFor(copy);
  const script = await bundle(`export * from './test/support/compatibility/${entry}.js';`, {
    alias,
    conditions,
    format: 'iife',
    globalName: 'copy',
    banner: { js: `bundles['${copy}'] = () => { 'use strict';` },
    footer: { js: `return copy; };\n//# sourceURL=copy-${copy}.js` },
    minifyWhitespace: true,
    metafile: true,
    plugins: [...plugins, listInputs],
  });
  return { script, inputs: Object.keys(inputs) };
}
