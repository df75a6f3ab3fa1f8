/** Serves each version of Angular, of which a page's import map picks one, and adds its kit. */
import { basename } from 'node:path';
import { build } from 'esbuild';
import { folderOf } from './versions.js';

const PREFIX = '/__angular__/';
const PACKAGES = ['core', 'core/rxjs-interop', 'common', 'compiler', 'platform-browser'];
const FILES = {
  ...Object.fromEntries(PACKAGES.map((name) => [`@angular/${name}`, basename(name)])),
  '@angular/core/testing': 'core-testing',
  '@angular/platform-browser/testing': 'platform-testing',
  'zone.js': 'zone',
  'zone.js/testing': 'zone-testing',
};

async function bundle(version) {
  const { outputFiles } = await build({
    entryPoints: Object.entries(FILES).map(([id, out]) => ({ in: id, out })),
    absWorkingDir: folderOf(version),
    outdir: 'out',
    bundle: true,
    splitting: true,
    format: 'esm',
    minifyWhitespace: true,
    write: false,
  });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
}

/** What a page needs before its tests load. */
export function angularHead({ version, hasZone }, imports) {
  const folder = `${PREFIX}${version}/`;
  const map = { imports: { ...imports, [`${PREFIX}current/`]: folder } };
  return `<script type="importmap">${JSON.stringify(map)}</script>
    ${hasZone ? `<script type="module" src="${folder}zone.js"></script>` : ''}
    <script type="module" src="${folder}compiler.js"></script>`;
}

export function angularPlugin() {
  const bundles = {};
  return {
    name: 'angular',
    resolveImport({ source }) {
      if (source === './extra-kits.js') return '/test/integration/angular/support/kit.js';
      return source in FILES ? `${PREFIX}current/${FILES[source]}.js` : undefined;
    },
    async serve({ path }) {
      if (!path.startsWith(PREFIX)) return undefined;
      const [version, file] = path.slice(PREFIX.length).split('/');
      return (await (bundles[version] ??= bundle(version)))[file];
    },
  };
}
