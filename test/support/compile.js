import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/entries.mjs';

const DEPENDENCIES = ['redux', '@dagrejs'];
const USUAL_PACKAGES = [
  'lit',
  'react',
  'react-dom',
  'vite',
  '@types',
  '@lit-labs',
  '@open-wc',
  'vue',
  '@angular',
];

/** Gives `folder` the built package, and what a user would have installed beside it. */
export function install(folder, packages = []) {
  // A copy, since through a link the declarations would find every package of this checkout.
  for (const path of ['package.json', 'dist']) {
    cpSync(join(root, path), join(folder, 'node_modules/strux', path), { recursive: true });
  }
  for (const name of [...DEPENDENCIES, ...USUAL_PACKAGES, ...packages]) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
}

/**
 * Type-checks `files` (`{ 'name.ts': text }`) as one strict program of a user's, against the built
 * declarations. Returns the compiler's complaints, which are `''` if it has none.
 *
 * @param options Compiler options, and the `packages` that the user has beside the usual ones.
 */
export function compile(files, { packages = [], ...compilerOptions } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'strux-types-'));
  try {
    install(folder, packages);
    const config = {
      compilerOptions: {
        strict: true,
        noEmit: true,
        target: 'es2022',
        module: 'esnext',
        moduleResolution: 'bundler',
        moduleDetection: 'force',
        jsx: 'react-jsx',
        types: [],
        skipLibCheck: true,
        ...compilerOptions,
      },
      files: Object.keys(files),
    };
    for (const [name, text] of Object.entries({
      ...files,
      'tsconfig.json': JSON.stringify(config),
    })) {
      writeFileSync(join(folder, name), text);
    }
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
      cwd: folder,
      encoding: 'utf8',
    });
    return status === 0 ? '' : stdout + stderr || `tsc ended with status ${status}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** These files of test/types, by name, as `compile` takes them. */
export const fixtures = (...names) =>
  Object.fromEntries(
    names.map((name) => [name, readFileSync(join(root, 'test/types', name), 'utf8')]),
  );
