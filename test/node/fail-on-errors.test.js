import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { root } from '../../scripts/entries.mjs';
import { blocksUnder } from '../support/docs.js';

const project = mkdtempSync(join(tmpdir(), 'strux-node-test-'));
after(() => rmSync(project, { recursive: true }));
mkdirSync(join(project, 'node_modules'));
symlinkSync(root, join(project, 'node_modules/strux'));

const [setUp] = blocksUnder('docs/recipes.md', 'Jest and Vitest', /ts/);
writeFileSync(join(project, 'set-up.mjs'), setUp.code.replace("from 'vitest'", "from 'node:test'"));

/** Runs `tests` under `node --test`, with the set-up file that the docs give. */
function runTests(tests) {
  const prelude = `
    import assert from 'node:assert';
    import { after, before, describe, it } from 'node:test';
    import { observe, publish } from 'strux/core';
    function provoke(handler) {
      observe({ Cart: { count: true } }, handler);
      publish('Cart', { count: 1 });
    }`;
  writeFileSync(join(project, 'user.test.mjs'), prelude + tests);
  const args = ['--import=./set-up.mjs', '--test', '--test-reporter=tap', 'user.test.mjs'];
  const { status, stdout } = spawnSync(process.execPath, args, {
    cwd: project,
    encoding: 'utf8',
    // With NODE_TEST_CONTEXT the child would report to this runner, and not as text.
    env: { ...process.env, NODE_TEST_CONTEXT: undefined },
  });
  const results = [...stdout.matchAll(/^ *(ok|not ok) \d+ - (\w+)$/gm)];
  return { status, stdout, results: results.map(([, result, title]) => `${title} ${result}`) };
}

test('a run without errors passes', () => {
  const { status, results } = runTests(`it('quiet', () => provoke(() => {}));`);
  assert.deepEqual({ status, results }, { status: 0, results: ['quiet ok'] });
});

test("a handler's failed assertion fails its own test, sync or async, also under fake timers", () => {
  const { results } = runTests(`
    it('sync', () => provoke(() => assert.fail('boom')));
    it('quiet', () => provoke(() => {}));
    it('async', ({ mock }) => {
      mock.timers.enable();
      provoke(async () => assert.fail(await 'boom'));
    });
    it('last', () => {});`);
  assert.deepEqual(results, ['sync not ok', 'quiet ok', 'async not ok', 'last ok']);
});

test('an error between tests fails the next one', () => {
  const { results } = runTests(`
    it('first', () => {});
    describe('suite', () => {
      before(() => provoke(() => assert.fail('boom')));
      it('next', () => {});
    });`);
  assert.deepEqual(results, ['first ok', 'next not ok', 'suite not ok']);
});

test('an error after the last test fails the run, and is shown', () => {
  const { status, stdout, results } = runTests(`
    const ended = new Promise((resolve) => after(resolve));
    it('only', () => provoke(() => ended.then(() => assert.fail('too late'))));`);
  assert.deepEqual({ status, results }, { status: 1, results: ['only ok'] });
  assert.match(stdout, /handler for Cart threw: "too late"/);
});
