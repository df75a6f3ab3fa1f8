import { existsSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defaultClientConditions, defineConfig, normalizePath } from 'vite';

const demo = normalizePath(join(import.meta.dirname, 'demo'));
const ENTRIES = ['index.html', 'main.ts', 'main.tsx', 'main.js'];

/** One full copy of Strux for each document: the page, and the checkout's frame. */
const WITH_ENGINE = ['engine', 'frame'];

/** Builds one of the demo's teams alone, as its own pipeline would: `vite build --mode cart`. */
export default defineConfig(({ mode: team }) => {
  const root = join(demo, team);
  const input = ENTRIES.map((entry) => join(root, entry)).find(existsSync);
  if (!input) {
    throw new Error(
      `demo/${team} has none of ${ENTRIES.join(', ')}. Name a team with --mode, or run npm start.`,
    );
  }
  return {
    root,
    resolve: {
      conditions: [
        ...(WITH_ENGINE.includes(team) ? [] : ['strux-guest']),
        ...defaultClientConditions,
      ],
    },
    plugins: [
      vue({ features: { optionsAPI: false } }),
      {
        // The library's `sideEffects` list covers demo/ too, and would drop `import './part.js'`.
        name: 'keep-side-effects',
        transform: (code, id) => (id.startsWith(demo) ? { moduleSideEffects: true } : null),
      },
    ],
    build: {
      outDir: `../dist/${team}`,
      emptyOutDir: true,
      assetsInlineLimit: 0,
      minify: process.env.NODE_ENV !== 'development',
      modulePreload: false,
      // These browsers understand the theme's `light-dark()` colours as they are written.
      cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'exports-only',
        output: {
          // The page loads the engine as a classic script.
          format: team === 'engine' ? 'iife' : 'es',
          entryFileNames: `${team}.js`,
          assetFileNames: `${team}/[name][extname]`,
        },
      },
    },
  };
});
