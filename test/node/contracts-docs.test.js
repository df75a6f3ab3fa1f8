/** The files of docs/contracts.md, as one project. The integration suite runs its test under Vitest too. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { buildSync } from 'esbuild';
import { compile, install } from '../support/compile.js';
import { blocksOf, filesOf } from '../support/docs.js';

const files = filesOf('docs/contracts.md');
files['wiring.test.ts'] = files['wiring.test.ts'].replace("'vitest'", "'node:test'");
const renamed = { 'cart.contract.ts': files['cart.contract.ts'].replace('count:', 'amount:') };
const [valueReport, ruleReport] = blocksOf('docs/contracts.md', /^text$/).map(({ code }) => code);

const project = mkdtempSync(join(tmpdir(), 'strux-contracts-'));
install(project, ['zod']);
after(() => rmSync(project, { recursive: true }));

/** Runs one file in Node, with `changes` in place of some of the page's files. */
function run(entry, changes) {
  for (const [name, text] of Object.entries({ ...files, ...changes })) {
    writeFileSync(join(project, name), text);
  }
  const outfile = join(project, 'out.mjs');
  const entryPoints = [join(project, entry)];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', format: 'esm' });
  const { status, stdout, stderr } = spawnSync(process.execPath, [outfile], {
    encoding: 'utf8',
    // With NODE_TEST_CONTEXT the child would report to this runner, and not as text.
    env: { ...process.env, NODE_TEST_CONTEXT: undefined },
  });
  return { status, output: stdout + stderr };
}

test('the files compile, until the cart renames its key', () => {
  const options = { types: ['node'], packages: ['zod'] };
  assert.equal(compile(files, options), '');
  assert.match(compile({ ...files, ...renamed }, options), /^wiring\.ts.*'count'/);
});

test('the CI test passes, and fails in the words of the page once the cart renames its key', () => {
  const kept = run('wiring.test.ts');
  assert.equal(kept.status, 0, kept.output);
  const broken = run('wiring.test.ts', renamed);
  assert.equal(broken.status, 1);
  assert.ok(broken.output.includes(ruleReport.trim()), broken.output);
});

test('the CI test fails for a misspelt observer, and for a name without a contract', () => {
  const outputFor = (from, to) => {
    const wiring = files['wiring.ts'].replace(from, to);
    const { status, output } = run('wiring.test.ts', { 'wiring.ts': wiring });
    assert.equal(status, 1);
    return output;
  };
  assert.match(outputFor('{ Badge:', '{ Bagde:'), /"Bagde".*Did you mean "Badge"/);
  assert.match(outputFor('{ Cart:', '{ Basket:'), /"Badge" waits for "Basket"/);
});

test('the shell reports a count that is a string once, in the words of the page', () => {
  const shell = `globalThis.location = { hostname: 'localhost' };
    ${files['shell.ts']}
    import { onError, publish } from 'strux/core';
    onError(({ message }) => console.log(message));
    for (const count of [1, '2', '3']) publish('Cart', { count });`;
  assert.deepEqual(run('shell.ts', { 'shell.ts': shell }), { status: 0, output: valueReport });
});

test("the script lists who depends on the cart's count", () => {
  assert.deepEqual(run('dependants.ts'), { status: 0, output: 'Badge\n' });
});
