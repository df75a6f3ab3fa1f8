/** The compatibility suite proves nothing if it runs one copy twice, or does not run at all. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { root } from '../../scripts/entries.mjs';
import { RELEASES } from '../../scripts/release.mjs';
import { bundleCopy } from '../support/compatibility/copies.js';
import { describeWithRelease, SINCE_2_1, VERSIONS } from '../support/compatibility/suite.js';

describeWithRelease("the compatibility suite's bundles", () => {
  /** The folders that a bundle has Strux's code from, built or not. */
  async function foldersOf(copy, entry) {
    const { inputs } = await bundleCopy(copy, entry);
    const folders = inputs
      .map((input) => /^((?:.*\/strux-[^/]+\/)?(?:dist\/)?)(?:src|react-bridge)\//.exec(input)?.[1])
      .filter((folder) => folder !== undefined);
    return [...new Set(folders)].map((folder) => resolve(root, folder));
  }

  for (const entry of ['core', 'components', 'features']) {
    for (const version of entry === 'features' ? SINCE_2_1 : VERSIONS) {
      it(`take ${version}'s ${entry} from its commit alone`, async () => {
        const folders = await foldersOf(version, entry);
        assert.equal(folders.length, 1);
        assert.ok(
          folders[0].endsWith(join(`strux-${RELEASES[version].commit}`, 'dist')),
          folders[0],
        );
      });
    }

    it(`take the build's ${entry} from dist alone`, async () => {
      assert.deepEqual(await foldersOf('build', entry), [join(root, 'dist')]);
    });
  }
});

describe('the compatibility suite, where git lacks the releases,', () => {
  const REASON = `is built from commit ${RELEASES[VERSIONS[0]].commit}, which this checkout lacks`;
  let emptyRepository;

  before(() => {
    emptyRepository = mkdtempSync(join(tmpdir(), 'strux-no-release-'));
    spawnSync('git', ['init', '--bare', emptyRepository]);
  });

  after(() => rmSync(emptyRepository, { recursive: true }));

  function runSuite(CI) {
    const file = 'test/slow/compatibility-core.test.js';
    return spawnSync(process.execPath, ['--test-reporter=tap', file], {
      cwd: root,
      encoding: 'utf8',
      // With NODE_TEST_CONTEXT the child would report to this runner, and not as text.
      env: { ...process.env, CI, GIT_DIR: emptyRepository, NODE_TEST_CONTEXT: undefined },
    });
  }

  it('fails in CI, and says why', () => {
    const { status, stdout } = runSuite('true');
    assert.equal(status, 1);
    assert.match(stdout, new RegExp(`^not ok [^]*${REASON}`, 'm'));
  });

  it('is skipped elsewhere, and says why', () => {
    const { status, stdout } = runSuite(undefined);
    assert.equal(status, 0);
    assert.match(stdout, new RegExp(`# SKIP .*${REASON}`));
  });
});
