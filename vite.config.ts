import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vite';

const ENTRIES = ['index.html', 'main.ts', 'main.tsx', 'main.js'];

/** Builds one of the demo's teams alone, as its own pipeline would: `vite build --mode cart`. */
export default defineConfig(({ mode: team }) => {
  const root = join(import.meta.dirname, 'demo', team);
  const input = ENTRIES.map((entry) => join(root, entry)).find(existsSync);
  if (!input) {
    throw new Error(
      `demo/${team} has none of ${ENTRIES.join(', ')}. Name a team with --mode, or run npm start.`,
    );
  }
  return {
    root,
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
