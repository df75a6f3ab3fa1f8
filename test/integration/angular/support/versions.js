import { join } from 'node:path';
import { root } from '../../../../scripts/entries.mjs';

/** Each is a major version of Angular, with or without zone.js. */
export const setups = [
  { version: 16, hasZone: true },
  { version: 17, hasZone: true },
  { version: 18, hasZone: true },
  { version: 18, hasZone: false },
  { version: 19, hasZone: true },
  { version: 20, hasZone: false },
  { version: 21, hasZone: true },
  { version: 21, hasZone: false },
]
  .map((setup) => ({ ...setup, name: `${setup.version}-${setup.hasZone ? 'zone' : 'zoneless'}` }))
  .filter(({ name }) => new RegExp(process.env.STRUX_ANGULAR ?? '').test(name));

/** The folder from which that version's packages resolve. */
export function folderOf(version) {
  return join(root, 'test/integration/angular/versions', String(version));
}

/** An esbuild plugin that bundles that version's packages. */
export function useVersion(version) {
  const resolveDir = folderOf(version);
  return {
    name: 'angular-version',
    setup(build) {
      build.onResolve({ filter: /^(@angular\/|zone\.js|rxjs)/ }, ({ path, kind, pluginData }) =>
        pluginData ? undefined : build.resolve(path, { kind, resolveDir, pluginData: true }),
      );
    },
  };
}
