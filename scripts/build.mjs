/** Builds dist/: one module for each source file, so that users' bundlers drop what is unused. */
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './entries.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });

await build({
  absWorkingDir: root,
  entryPoints: ['src/**/*.ts', 'react-bridge/**/*.ts'],
  outbase: '.',
  outdir: 'dist',
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});

execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], {
  cwd: root,
  stdio: 'inherit',
});
