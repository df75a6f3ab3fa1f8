/** Builds dist/: one module for each source file, so that users' bundlers drop what is unused. */
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildBrowser } from './build-browser.mjs';
import { buildCommonJs } from './build-commonjs.mjs';
import { buildGuest } from './build-guest.mjs';
import { root } from './entries.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });

const options = {
  absWorkingDir: root,
  entryPoints: ['src/**/*.ts', 'react-bridge/**/*.ts'],
  outbase: '.',
  target: 'es2022',
  logLevel: 'warning',
};

await build({ ...options, outdir: 'dist', format: 'esm' });

execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], {
  cwd: root,
  stdio: 'inherit',
});

await buildCommonJs(options);
buildGuest();
await buildBrowser();
