/** Starts the sources as a guest, on the engine of a separate bundle, in each page, frame and worker. */
import { build } from 'esbuild';
import { root } from '../entries.mjs';

const START = '/__guest__/start.js';
const FULL_COPY = '/__guest__/full-copy.js';

async function bundleFullCopy() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['src/core/start-full.ts'],
    define: { 'process.env.NODE_ENV': '"development"' },
    bundle: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

export function guestPlugin() {
  let fullCopy;
  return {
    name: 'strux-guest',
    resolveImport: ({ source }) => (/\/start-full\.[jt]s$/.test(source) ? START : undefined),
    serve({ path }) {
      if (path === START) return `import '${FULL_COPY}'; import '/src/core/start-guest.ts';`;
      return path === FULL_COPY ? (fullCopy ??= bundleFullCopy()) : undefined;
    },
  };
}
