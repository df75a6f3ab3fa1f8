import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The source file behind each import, relative to the root: `{ 'strux/core': 'src/core/index.ts' }`. */
export const entries = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([subpath, target]) => [
      name + subpath.slice(1),
      target.default.replace('./dist/', '').replace(/\.js$/, '.ts'),
    ]),
);
