/** Jest and ts-jest, run on the packed package. */
import assert from 'node:assert/strict';
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { blocksOf } from '../support/docs.js';
import { createProject, runTool } from './support/project.js';

let project;
before(async () => {
  project = await createProject('jest');
  // Under its real name the linter would read it, also where this suite's types are not installed.
  renameSync(join(project, 'ts-jest.json'), join(project, 'tsconfig.json'));
});
after(() => rmSync(project, { recursive: true }));

/** Runs one file. `results` has each test's title and status, in order. */
async function runJest(file, config = {}) {
  const report = join(project, 'report.json');
  rmSync(report, { force: true });
  const { status, output } = await runTool(
    project,
    'jest',
    `--config=${JSON.stringify({ cacheDirectory: '<rootDir>/node_modules/.cache', ...config })}`,
    '--no-watchman',
    '--json',
    `--outputFile=${report}`,
    file,
  );
  const [{ assertionResults }] = JSON.parse(readFileSync(report, 'utf8')).testResults;
  const results = assertionResults.map(({ title, status }) => `${title}: ${status}`);
  return { status, output, results };
}

async function expectPass(file, config) {
  const { status, output } = await runJest(file, config);
  assert.equal(status, 0, output);
}

describe('Jest', () => {
  it('loads the entries without Lit by default, and says what the others need', () =>
    expectPass('plain.spec.js'));

  it('type-checks and renders React components with ts-jest, in jsdom', () =>
    expectPass('react.spec.tsx', { preset: 'ts-jest' }));

  it('runs an element with the configuration in the docs', () =>
    expectPass('lit.spec.ts', JSON.parse(blocksOf('docs/recipes.md', /json/)[0].code)));
});

for (const testEnvironment of ['node', 'jsdom']) {
  describe(`failOnErrors in Jest's ${testEnvironment} environment`, () => {
    const config = { testEnvironment, setupFilesAfterEnv: ['./set-up.js'] };

    it("fails the tests in which, or before which, a handler's expect failed", async () => {
      const { output, results } = await runJest('errors.spec.js', config);
      assert.deepEqual(results, [
        'sync: failed',
        'quiet: passed',
        'async, with fake timers: failed',
        'quiet again: passed',
        'next: failed',
      ]);
      assert.match(output, /● sync\s+\[strux\].*handler for Cart threw[^●]*Expected: 2/);
      assert.doesNotMatch(output, /Exceeded timeout/);
    });

    it('fails the run for an error after the last test', async () => {
      const { status, output, results } = await runJest('late.spec.js', config);
      assert.deepEqual({ status, results }, { status: 1, results: ['only: passed'] }, output);
      assert.match(output, /too late/);
    });
  });
}
