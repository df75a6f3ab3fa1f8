import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';
import { entries, root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';

const core = [
  'forget',
  'observe',
  'onError',
  'emit',
  'exposeMethods',
  'request',
  'clear',
  'publish',
  'select',
  'store',
  'wire',
];

/** What each entry exports, and the packages that it loads. */
const contract = {
  'strux/core': [core, ['redux']],
  strux: [
    [...core, 'StruxElement', 'withStrux'],
    ['lit', 'redux'],
  ],
  'strux/react-bridge': [
    [
      ...core,
      'Component',
      'PureComponent',
      'useStruxMethods',
      'useStruxState',
      'useStruxValue',
      'useTakesState',
    ],
    ['react', 'redux'],
  ],
  'strux/vue': [
    [...core, 'useStruxMethods', 'useStruxState', 'useStruxValue', 'useTakesState'],
    ['redux', 'vue'],
  ],
  'strux/angular': [
    [...core, 'injectStruxMethods', 'injectStruxState', 'injectStruxValue', 'injectTakesState'],
    ['@angular/core', 'redux'],
  ],
  'strux/testing': [['failOnErrors', 'record', 'reset', 'setInputs', 'callMethod'], ['redux']],
  'strux/contracts': [['checkContracts'], ['redux']],
  'strux/link': [['link'], ['redux']],
  'strux/persist': [['persist'], ['redux']],
  'strux/devtools': [
    [
      'StruxInspector',
      'connectReduxDevTools',
      'describeWiring',
      'diagnose',
      'mountInspector',
      'toMermaid',
      'trace',
    ],
    ['@dagrejs/dagre', 'lit', 'redux'],
  ],
};

test('the package has the entries of the contract and no others', () => {
  assert.deepEqual(Object.keys(entries).sort(), Object.keys(contract).sort());
});

for (const [entry, [names, packages]] of Object.entries(contract)) {
  test(`${entry} imports without a DOM, and exports only its public names`, async () => {
    assert.equal(typeof document, 'undefined');
    assert.deepEqual(Object.keys(await import(entry)).sort(), [...names].sort());
  });

  test(`${entry} loads only ${packages.join(' and ')}, and no optional entry`, async () => {
    const { metafile } = await build({
      absWorkingDir: root,
      entryPoints: [entries[entry]],
      bundle: true,
      packages: 'external',
      format: 'esm',
      metafile: true,
      write: false,
    });
    const loaded = Object.values(metafile.inputs)
      .flatMap(({ imports }) => imports.filter(({ external }) => external))
      .map(({ path }) => path.match(/^(@[^/]+\/)?[^/]+/)[0]);
    assert.deepEqual([...new Set(loaded)].sort(), packages);
    const optional = Object.keys(metafile.inputs).flatMap(
      (path) =>
        path.match(/^src\/(angular|contracts|devtools|link|persist|testing|vue)\//)?.[1] ?? [],
    );
    assert.deepEqual(
      optional.filter((folder) => entry !== `strux/${folder}`),
      [],
    );
  });
}

test('every entry has the same store', async () => {
  const stores = await Promise.all(
    ['strux', 'strux/core', 'strux/react-bridge', 'strux/vue', 'strux/angular'].map(
      async (entry) => (await import(entry)).store,
    ),
  );
  assert.equal(new Set(stores).size, 1);
});

test("a bundle has request's code only if it imports request", async () => {
  const hasRequests = async (names) =>
    (
      await bundle(
        `export { ${names} } from 'strux'; export { Component } from 'strux/react-bridge';`,
      )
    ).includes('was not taken within');
  assert.deepEqual(
    [await hasRequests('StruxElement, wire'), await hasRequests('request')],
    [false, true],
  );
});
