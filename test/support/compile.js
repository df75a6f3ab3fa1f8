import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/entries.mjs';

/**
 * Type-checks `files` (`{ 'name.ts': text }`) as one strict program of a user's, against the built
 * declarations. Returns the compiler's complaints, which are `''` if it has none.
 */
export function compile(files, compilerOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'strux-types-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(root, join(folder, 'node_modules/strux'));
    for (const name of ['lit', 'react', 'react-dom', 'vite', '@types', '@lit-labs', '@open-wc']) {
      symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
    }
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
