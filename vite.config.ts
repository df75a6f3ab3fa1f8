import { existsSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig, normalizePath } from 'vite';

const demo = normalizePath(join(import.meta.dirname, 'demo'));
const ENTRIES = ['index.html', 'main.ts', 'main.tsx', 'main.js'];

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
    plugins: [
      vue({ features: { optionsAPI: false } }),
      {
        // The library's `sideEffects: false` covers demo/ too, and would drop `import './part.js'`.
        name: 'keep-side-effects',
        transform: (code, id) => (id.startsWith(demo) ? { moduleSideEffects: true } : null),
      },
    ],
    build: {
      outDir: `../dist/${team}`,
      emptyOutDir: true,
      assetsInlineLimit: 0,
      modulePreload: false,
      // These browsers understand the theme's `light-dark()` colours as they are written.
      cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'exports-only',
        output: { entryFileNames: `${team}.js`, assetFileNames: `${team}/[name][extname]` },
      },
    },
  };
});
