/** Gets Strux as a user would, in folders outside the checkout. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from '../../../scripts/entries.mjs';

/** The path of a command that this suite's own package has installed. */
export function tool(name) {
  return join(root, 'test/integration/node_modules/.bin', name);
}

/** Returns what the command prints. If it fails, the error holds all of that. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/**
 * Makes `folder` a repository of the working tree, with its uncommitted changes. Packing runs
 * `prepare`, which in the checkout itself would delete dist/ under other tests.
 */
export async function snapshot(folder) {
  const files = await run(
    root,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  const identity = ['-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  await run(folder, 'git', ...identity, 'commit', '--no-verify', '--message=Snapshot');
}

/** Packs a snapshot, and returns the tarball's path and the paths in it. */
export async function pack(folder) {
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const output = await run(folder, 'npm', 'pack', '--json', '--foreground-scripts=false');
  const [{ filename, files }] = JSON.parse(output);
  return { tarball: join(folder, filename), packed: files.map(({ path }) => path) };
}

/** Makes `folder` a project that has `strux`, and `others` in the versions that the checkout has. */
export async function install(folder, strux, others) {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const pinned = others.map((name) => `${name}@${packages[`node_modules/${name}`].version}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', strux, ...pinned);
}
