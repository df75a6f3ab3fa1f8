/** Writes each entry's guest.js: its index.js, but started as a guest. All other modules are shared. */
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtFileOf, entries, root } from './entries.mjs';

/** Call it once dist/ and dist/cjs/ have their entries. */
export function buildGuest() {
  for (const folder of ['dist', 'dist/cjs']) {
    for (const entry of Object.keys(entries)) {
      const file = join(root, builtFileOf(entry, folder));
      const full = readFileSync(file, 'utf8');
      const guest = full
        .replaceAll('/start-full.js"', '/start-guest.js"')
        .replaceAll('/core/index.js"', '/core/guest.js"');
      if (guest === full) {
        throw new Error(
          `${entries[entry]} has to import core/start-full.js, or re-export core/index.js.`,
        );
      }
      writeFileSync(join(dirname(file), 'guest.js'), guest);
    }
  }
}
