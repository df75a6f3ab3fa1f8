/** Builds dist/cjs/: the same files as dist/, for Jest and whatever else calls `require`. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { entries, root } from './entries.mjs';

const dist = join(root, 'dist');
const outdir = join(dist, 'cjs');

const LIT = { title: 'Lit', id: 'lit' };

/** The entries that load a package which has no CommonJS build. */
const ES_MODULE_PEERS = {
  strux: LIT,
  'strux/devtools': LIT,
  'strux/angular': { title: 'Angular', id: '@angular/core' },
};

/** A loader's own complaint names neither Strux nor a way out. */
function guard(entry, { title, id }) {
  const message =
    `[strux] "${entry}" needs ${title}, which ships only ES modules, and this require() cannot load those. ` +
    `Without ${title}, use "strux/core" or "strux/react-bridge". ` +
    `Otherwise use import, or have Jest transform ${title}: see docs/recipes.md in the strux package.`;
  return `try {
  require("${id}");
} catch (cause) {
  if (cause?.name !== "SyntaxError" && cause?.code !== "ERR_REQUIRE_ESM") throw cause;
  throw new Error(${JSON.stringify(message)}, { cause });
}
`;
}

/** Under `"module": "node16"`, CommonJS may take types from an ES module only if it says so. */
function importPeersAsModules(declarations) {
  return declarations.replace(
    /^import (?:type )?\{(.*)\} from ('(?:lit(?:\/.*)?|@angular\/core)');$/gm,
    (_line, names, source) =>
      `import type {${names.replaceAll(' type ', ' ')}} from ${source} with { 'resolution-mode': 'import' };`,
  );
}

/** Call it once dist/ has its declarations. `options` are esbuild's, for the ES modules. */
export async function buildCommonJs(options) {
  const declarations = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.d.ts'),
  );
  // For Node, esbuild lists the exports so that an ES module can import them by name.
  await build({ ...options, outdir, format: 'cjs', platform: 'node' });

  const scope = { type: 'commonjs' };
  writeFileSync(join(outdir, 'package.json'), `${JSON.stringify(scope, null, 2)}\n`);

  for (const path of declarations) {
    writeFileSync(join(outdir, path), importPeersAsModules(readFileSync(join(dist, path), 'utf8')));
  }

  for (const [entry, peer] of Object.entries(ES_MODULE_PEERS)) {
    const file = join(outdir, entries[entry].replace(/\.ts$/, '.js'));
    const code = readFileSync(file, 'utf8');
    writeFileSync(
      file,
      code.replace('"use strict";\n', (strict) => strict + guard(entry, peer)),
    );
  }
}
