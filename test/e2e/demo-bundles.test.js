import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/entries.mjs';
import { startDemo } from '../support/demo.js';

const TEAMS = [
  'care',
  'cart',
  'catalogue',
  'checkout',
  'engine',
  'frame',
  'inspector',
  'recent',
  'shell',
  'shipping',
];

const { outputs, close } = await startDemo();
await close();

/** The first `count` parts of a path from the root: `demo/cart`. */
const folderOf = (path, count) => relative(root, path).split(sep).slice(0, count).join('/');

test('each team is built', () => {
  assert.deepEqual(Object.keys(outputs), TEAMS);
});

test('the page has one engine and the frame has one, and every other bundle is a guest', () => {
  const holding = (prefix) =>
    TEAMS.filter((team) =>
      outputs[team][0].moduleIds.some((id) => folderOf(id).startsWith(prefix)),
    );
  assert.deepEqual(holding('dist/src/core/engine/'), ['engine', 'frame']);
  assert.deepEqual(holding('node_modules/redux/'), ['engine', 'frame']);
  assert.deepEqual(
    holding('dist/src/core/start-guest.js'),
    TEAMS.filter((team) => !['engine', 'frame'].includes(team)),
  );
});

for (const team of TEAMS) {
  test(`${team} is one minified bundle with no schema and no other team's code`, () => {
    const [chunk, ...others] = outputs[team].filter(({ type }) => type === 'chunk');
    assert.deepEqual([others, chunk.imports, chunk.dynamicImports], [[], [], []]);

    const modules = chunk.moduleIds.map((id) => folderOf(id));
    assert.match(chunk.code, /Symbol\.for\(.strux.\)/);
    assert.doesNotMatch(chunk.code, /createChange|rulesInForce|RUNTIME_KEY/);

    const folders = new Set(chunk.moduleIds.map((id) => folderOf(id, 2)));
    assert.deepEqual(
      TEAMS.filter((each) => folders.has(`demo/${each}`)),
      [team],
    );
    assert.deepEqual(
      modules.filter((id) => /zod|contract|schemas/.test(id)),
      team === 'inspector' ? ['dist/src/devtools/diagnose/contract-checks.js'] : [],
    );
  });

  // A bundle does not show the imports of types, nor those that it has dropped as unused.
  test(`${team} imports only packages, its own files and the shared folder`, () => {
    const folder = join(root, 'demo', team);
    const imports = readdirSync(folder, { recursive: true })
      .filter((file) => /\.(js|tsx?|vue|css)$/.test(file))
      .map((file) => join(folder, file))
      .flatMap((file) =>
        [...readFileSync(file, 'utf8').matchAll(/(?:from|import)[ (]'([^']+)'/g)]
          .map(([, path]) => path)
          // The shell and the frame read the teams' contracts, to check them.
          .filter((path) => !(['shell', 'frame'].includes(team) && path.endsWith('/contract.js')))
          .map((path) =>
            path.startsWith('.') ? folderOf(resolve(dirname(file), path), 2) : path.split('/')[0],
          ),
      );
    const allowed = [
      `demo/${team}`,
      'demo/shared',
      'lit',
      'react',
      'react-dom',
      'strux',
      'vue',
      'zod',
    ];
    assert.ok(imports.includes('strux'));
    assert.deepEqual(
      imports.filter((each) => !allowed.includes(each)),
      [],
    );
  });
}
