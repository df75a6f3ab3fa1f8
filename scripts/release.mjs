/** The releases, from git, for the tests and the benchmark that run them beside the working tree. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './entries.mjs';

/** By version, oldest first: each release's commit, and the protocol and revision of its engine. */
export const RELEASES = {
  '2.0.0': { commit: 'a92e1e4164e4280ef6d2b036bfe8c8871650611a', protocol: 1, revision: 0 },
  '2.1.0': { commit: '932e75e99ba759d4ae5f12b26e9c6c6d076f351e', protocol: 2, revision: 1 },
};

export const VERSIONS = Object.keys(RELEASES);

function run(command, args, input) {
  return spawnSync(command, args, { cwd: root, input, maxBuffer: 2 ** 28 });
}

/** Says why a release cannot be built here, or returns `undefined` if it can. */
export function whyReleaseIsMissing(version) {
  const { commit } = RELEASES[version];
  if (run('git', ['cat-file', '-e', `${commit}^{commit}`]).status === 0) return undefined;
  return `Strux ${version} is built from commit ${commit}, which this checkout lacks. Use a full clone, or run "git fetch --unshallow".`;
}

function unpackInto(folder, version) {
  const paths = ['package.json', 'tsconfig.json', 'src', 'react-bridge'];
  const archive = run('git', ['archive', RELEASES[version].commit, ...paths]);
  const unpacked =
    archive.status === 0 ? run('tar', ['-x', '-C', folder], archive.stdout) : archive;
  if (unpacked.status !== 0) {
    throw new Error(`Cannot unpack Strux ${version}: ${String(unpacked.error ?? unpacked.stderr)}`);
  }
}

function buildInto(folder, version) {
  // Test files run side by side, so a build appears whole or not at all.
  const draft = mkdtempSync(`${folder}-`);
  try {
    unpackInto(draft, version);
    buildSync({
      absWorkingDir: draft,
      entryPoints: ['src/**/*.ts', 'react-bridge/**/*.ts'],
      outbase: '.',
      outdir: 'dist',
      format: 'esm',
      target: 'es2022',
    });
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Builds a release if need be, and returns each import's file, as esbuild's `alias` takes it. */
export function releaseEntries(version) {
  const missing = whyReleaseIsMissing(version);
  if (missing) throw new Error(missing);

  // Under node_modules, so that the build finds this checkout's Redux, Lit and React.
  const cache = join(root, 'node_modules/.cache');
  const folder = join(cache, `strux-${RELEASES[version].commit}`);
  mkdirSync(cache, { recursive: true });
  if (!existsSync(folder)) buildInto(folder, version);

  const { name, exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.fromEntries(
    Object.entries(exports)
      .filter(([, target]) => target.default)
      .map(([subpath, target]) => [name + subpath.slice(1), join(folder, target.default)]),
  );
}
