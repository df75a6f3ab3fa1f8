import { build } from 'esbuild';
import { root } from '../../scripts/entries.mjs';

/** Bundles source text for a browser, with its own copy of the built package and all it imports. */
export async function bundle(contents, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents, loader: 'jsx', resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}
