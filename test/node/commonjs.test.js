import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { entries, root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { compile } from '../support/compile.js';

const require = createRequire(import.meta.url);

/** Runs CommonJS in a Node whose `require` cannot load ES modules. */
function runWithoutRequireEsm(code) {
  const args = ['--no-experimental-require-module', '--input-type=commonjs', '--eval', code];
  return spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
}

for (const entry of Object.keys(entries)) {
  test(`${entry} has the same exports when it is required`, async () => {
    assert.match(require.resolve(entry), /dist.cjs/);
    assert.deepEqual(Object.keys(require(entry)).sort(), Object.keys(await import(entry)).sort());
  });

  const peer = { strux: 'Lit', 'strux/devtools': 'Lit', 'strux/angular': 'Angular' }[entry];
  if (peer) {
    test(`${entry} says that ${peer} needs ES modules, where require cannot load them`, () => {
      const { stderr } = runWithoutRequireEsm(`require('${entry}')`);
      assert.match(
        stderr,
        new RegExp(`^Error: \\[strux\\] "${entry}" needs ${peer}.*ES modules`, 'm'),
      );
    });
  } else {
    test(`${entry} is required without any ES module`, () => {
      const { status, stderr } = runWithoutRequireEsm(`require('${entry}')`);
      assert.equal(status, 0, stderr);
    });
  }
}

test("a required and an imported copy share one runtime, and end each other's observers", async () => {
  const required = { ...require('strux/core'), ...require('strux/testing') };
  const imported = { ...(await import('strux/core')), ...(await import('strux/testing')) };
  assert.notEqual(required.publish, imported.publish);
  assert.equal(required.store, imported.store);

  for (const [one, other] of [
    [required, imported],
    [imported, required],
  ]) {
    const heard = [];
    one.observe({ Cart: { count: true } }, (_appState, _source, diff) => heard.push(diff));
    one.select('Cart', 'count').subscribe((value) => heard.push(value));
    other.publish('Cart', { count: 1 });
    other.reset({ observers: true });
    other.publish('Cart', { count: 2 });
    assert.deepEqual(heard, [undefined, { count: 1 }, 1]);
    other.reset();
  }
});

test('one state map checks the code of both module kinds in one program', () => {
  const user = (name, key) => `
    import { publish } from 'strux/core';
    import 'strux';
    import 'strux/react-bridge';
    declare global { interface StruxStateMap { ${name}: { ${key}: number } } }
    publish('Cart', { count: 1 });
    publish('Order', { total: 1 });
    // @ts-expect-error
    publish('Cart', { total: 1 });
    // @ts-expect-error
    publish('Order', { count: 1 });`;
  const files = { 'cart.cts': user('Cart', 'count'), 'order.mts': user('Order', 'total') };
  const options = { module: 'node16', moduleResolution: 'node16', skipLibCheck: false };
  assert.equal(compile(files, options), '');
});

test('a bundler takes the ES modules, also for require, and drops what is unused', async () => {
  const mixed = await bundle(`
    import { publish } from 'strux/core';
    console.log(publish, require('strux/core'));`);
  assert.match(mixed, /dist\/src\/core\/runtime/);
  assert.doesNotMatch(mixed, /dist\/cjs/);

  const lean = await bundle(`export { publish } from 'strux';`);
  assert.match(lean, /dist\/src\/core\/api\/state/);
  assert.doesNotMatch(lean, /dist\/src\/(lit|core\/api\/(select|observe))|node_modules\/@?lit/);
});
