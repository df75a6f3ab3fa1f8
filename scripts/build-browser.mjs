/** Builds dist/browser/: a minified file for each entry, and the chunks they share, for an import map. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { browserFiles, builtFileOf, frameworks, root } from './entries.mjs';

const dir = join(root, 'dist/browser');

/** Left alone, a bundler makes a dozen small chunks, which cost requests and compress badly. */
const CHUNKS = [
  { name: 'core', test: /dist[\\/]src[\\/]core[\\/](?!binding)/, priority: 1 },
  { name: 'binding', test: /dist[\\/]src[\\/]core[\\/]binding/, minShareCount: 2 },
];

/** The package holds Strux's own modules already, so a map carries only the text of dependencies. */
function dropOwnSources(file) {
  const map = JSON.parse(readFileSync(file, 'utf8'));
  map.sourcesContent = map.sources.map((source, at) =>
    source.includes('node_modules/') ? map.sourcesContent[at] : null,
  );
  writeFileSync(file, JSON.stringify(map));
}

/** The bundled packages' licences ask that their text goes along with their code. */
function writeLicences() {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const texts = Object.keys(dependencies).map((name) => {
    const folder = join(root, 'node_modules', name);
    const file = readdirSync(folder).find((each) => each.startsWith('LICENSE'));
    return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
  writeFileSync(join(dir, 'LICENSES.txt'), texts.join('\n\n'));
}

/** Call it once dist/ has its ES modules. */
export async function buildBrowser() {
  await build({
    cwd: root,
    input: Object.fromEntries(
      Object.entries(browserFiles).map(([entry, file]) => [
        basename(file, '.js'),
        join(root, builtFileOf(entry)),
      ]),
    ),
    external: (id) => frameworks.some((name) => id === name || id.startsWith(`${name}/`)),
    transform: { target: 'es2022', define: { 'process.env.NODE_ENV': '"production"' } },
    // The output must not depend on where a linked node_modules really is.
    resolve: { symlinks: false },
    output: {
      dir,
      minify: true,
      sourcemap: true,
      comments: false,
      chunkFileNames: 'chunks/[name]-[hash].js',
      codeSplitting: { groups: CHUNKS },
    },
  });
  for (const file of readdirSync(dir, { recursive: true, encoding: 'utf8' })) {
    if (file.endsWith('.map')) dropOwnSources(join(dir, file));
  }
  writeLicences();
}
