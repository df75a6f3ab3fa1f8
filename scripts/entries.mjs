import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const { name, exports, peerDependencies } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

/** The source file behind each import, relative to the root: `{ 'strux/core': 'src/core/index.ts' }`. */
export const entries = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([subpath, target]) => [
      name + subpath.slice(1),
      target.default.replace('./dist/', '').replace(/\.js$/, '.ts'),
    ]),
);

/** The prebuilt file behind each import: `{ 'strux/core': 'dist/browser/core.js' }`. */
export const browserFiles = Object.fromEntries(
  Object.keys(entries).map((entry) => [entry, `dist/browser/${entry.split('/').at(-1)}.js`]),
);

/** The packages that users bring, and that no build holds. */
export const frameworks = Object.keys(peerDependencies);

/** The module that an import leads to, in `dist` or in `dist/cjs`: `dist/src/core/index.js`. */
export function builtFileOf(entry, folder = 'dist') {
  return `${folder}/${entries[entry].replace(/\.ts$/, '.js')}`;
}
