/** Vitest, run on the packed package with the guide's test and the recipe's set-up file. */
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, it } from 'node:test';
import { blocksUnder, filesOf, guideSteps } from '../support/docs.js';
import { createProject, runTool } from './support/project.js';

let project;
before(async () => void (project = await createProject('vitest')));
after(() => rmSync(project, { recursive: true }));

/** Runs one file. `results` has each test's title and status, in order. */
async function runVitest(file, test = {}) {
  const report = join(project, 'report.json');
  rmSync(report, { force: true });
  writeFileSync(join(project, 'vitest.config.mjs'), `export default ${JSON.stringify({ test })};`);
  const options = ['--reporter=default', '--reporter=json', `--outputFile=${report}`];
  const { status, output } = await runTool(project, 'vitest', 'run', ...options, file);
  const [{ assertionResults }] = JSON.parse(readFileSync(report, 'utf8')).testResults;
  const results = assertionResults.map(({ title, status }) => `${title}: ${status}`);
  return { status, output, results };
}

it("passes the guide's test", async () => {
  for (const [name, text] of Object.entries(guideSteps().at(-1).files)) {
    writeFileSync(join(project, name), text);
  }
  const { status, output } = await runVitest('wiring.test.ts');
  assert.equal(status, 0, output);
});

it("passes the contracts page's test, and fails it once the cart renames its key", async () => {
  const files = filesOf('docs/contracts.md');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  const kept = await runVitest('wiring.test.ts');
  assert.equal(kept.status, 0, kept.output);

  const renamed = files['cart.contract.ts'].replace('count:', 'amount:');
  writeFileSync(join(project, 'cart.contract.ts'), renamed);
  const { results, output } = await runVitest('wiring.test.ts');
  assert.deepEqual(results, ['the wiring keeps every contract: failed']);
  assert.match(output, /Badge's rule for Cart.count .* The closest is "amount"/);
});

it("with the recipe's set-up file, fails a test for its handler, and cleans up", async () => {
  const [{ code }] = blocksUnder('docs/recipes.md', 'Jest and Vitest', /^ts$/);
  writeFileSync(join(project, 'set-up.ts'), code);
  const { output, results } = await runVitest('errors.spec.js', { setupFiles: ['./set-up.ts'] });
  assert.deepEqual(results, [
    'a failed expect in a handler: failed',
    'a clean store, without that observer: passed',
  ]);
  assert.match(output, /expected 1 to be 2/);
});

it('runs Lit and Vue in jsdom with no configuration', async () => {
  const { status, output } = await runVitest('frameworks.spec.js');
  assert.equal(status, 0, output);
});
