/** The linter holds each folder to what CONTRIBUTING.md says that it may import. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/entries.mjs';

/** For a file in each folder: one import that is allowed, and then those that are not. */
const IMPORTS = {
  'src/core/a.ts': ['redux', 'lit', 'vue', './engine/index.js', '../lit/types.js'],
  'src/core/start-guest.ts': ['./runtime.js', './engine/index.js'],
  'src/core/start-full.ts': ['./engine/index.js', 'react', './engine/delivery/queue.js'],
  'src/core/binding/a.ts': ['../page/causes.js', 'react', '../engine/index.js'],
  'src/core/api/a.ts': ['../runtime.js', '../binding/index.js', '../engine/index.js'],
  'src/core/page/a.ts': ['../runtime.js', '../api/state.js'],
  'src/core/engine/a.ts': ['../util/objects.js', '../runtime.js', '../../link/link.js', 'lit'],
  'src/core/engine/operations/a.ts': ['../delivery/queue.js', '../index.js', '../../runtime.js'],
  'src/core/engine/delivery/a.ts': ['../state.js', '../operations/join.js'],
  'src/core/engine/routing/a.ts': ['../../util/objects.js', '../state.js'],
  'src/core/util/a.ts': ['../protocol/index.js', '../runtime.js'],
  'src/core/protocol/a.ts': ['./state.js', '../runtime.js'],
  'src/a.ts': ['./lit/types.js', './vue/index.js', './core/engine/index.js'],
  'src/lit/a.ts': ['lit/decorators.js', 'react', '../core/engine/index.js', '../devtools/trace.js'],
  'react-bridge/a.ts': ['react', 'react-dom', '../src/lit/types.js', '../src/core/engine/index.js'],
  'src/vue/b.ts': ['../core/binding/index.js', '../core/runtime.js', '../core/binding/batch.js'],
  'src/vue/a.ts': ['vue', '@angular/core', '../angular/owner.js'],
  'src/angular/a.ts': ['@angular/core', 'rxjs', '../vue/owner.js'],
  'src/link/a.ts': ['../core/runtime.js', '../persist/format.js', 'redux'],
  'src/persist/a.ts': ['../core/runtime.js', '../link/link.js'],
  'src/link/state/a.ts': [
    '../format/chain.js',
    '../../persist/keeper.js',
    '../../core/engine/index.js',
  ],
  'src/persist/tabs/a.ts': ['../../core/runtime.js', '../../link/link.js', 'redux'],
  'src/testing/a.ts': ['../core/runtime.js', '../devtools/trace.js'],
  'src/devtools/a.ts': ['../core/runtime.js', 'lit', '../link/link.js'],
  'src/devtools/trace/a.ts': ['../wiring/graph.js', 'lit', '../inspector/mount.js'],
  'src/devtools/inspector/a.ts': ['@dagrejs/dagre', '../../lit/types.js', 'react'],
  'demo/cart/a.ts': ['../shared/money.js', '../catalogue/plants.js', '../../src/index.js'],
};

test('the linter refuses each import that runs the wrong way, and no other', (context) => {
  const folder = mkdtempSync(join(tmpdir(), 'strux-directions-'));
  context.after(() => rmSync(folder, { recursive: true }));
  cpSync(join(root, '.oxlintrc.json'), join(folder, '.oxlintrc.json'));
  for (const [file, sources] of Object.entries(IMPORTS)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    const lines = sources.map((source, at) => `export type { T${at} } from '${source}';\n`);
    writeFileSync(join(folder, file), lines.join(''));
  }
  const { stdout } = spawnSync(join(root, 'node_modules/.bin/oxlint'), ['--format=json'], {
    cwd: folder,
    encoding: 'utf8',
  });
  const refused = JSON.parse(stdout)
    .diagnostics.filter(({ code }) => code.includes('no-restricted-imports'))
    .map(({ filename, labels }) => `${filename}: ${IMPORTS[filename][labels[0].span.line - 1]}`);
  const expected = Object.entries(IMPORTS).flatMap(([file, [, ...wrong]]) =>
    wrong.map((source) => `${file}: ${source}`),
  );
  assert.deepEqual(refused.sort(), expected.sort());
});

/** The source files under `folders` whose text matches. */
function filesWith(pattern, folders) {
  return folders
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
    )
    .filter((path) => path.endsWith('.ts') && pattern.test(readFileSync(join(root, path), 'utf8')))
    .sort((first, second) => first.localeCompare(second));
}

test('no binding extends a class of core', () => {
  const pattern =
    /class (\w+ )?extends (ComponentState|ImmediateState|MethodSet|Observer|ValueReader|Batch|WriteLog)\b/;
  assert.deepEqual(filesWith(pattern, ['src', 'react-bridge']), []);
});

test('only the owner of the cause, and its door for other code, touch the current cause', () => {
  assert.deepEqual(
    filesWith(/current\.(cause|held)\b|\bcause\b.*\} = \w+\.current\b/, ['src', 'react-bridge']),
    ['src/core/engine/delivery/cause.ts', 'src/core/page/causes.ts'],
  );
});

test('core has at most 8 loose files', () => {
  const loose = readdirSync(join(root, 'src/core')).filter((name) => name.endsWith('.ts'));
  assert.ok(loose.length <= 8, loose.join());
});
