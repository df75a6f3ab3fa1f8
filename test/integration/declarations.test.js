/** The packed package's types on TypeScript 5 and 7: a library can emit its own declarations, and errors are readable. */
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { entries, root } from '../../scripts/entries.mjs';
import { cases } from '../types/exported-results.js';
import { assertReadable, program } from '../types/mistakes.js';
import { install, pack, run, snapshot, tool } from './support/install.js';

const COMPILERS = { 5: tool('tsc'), 7: join(root, 'node_modules/.bin/tsc') };

const STATES = 'interface StruxStateMap { Cart: { count: number } }';
const EVENTS = `interface StruxEventMap { Catalogue: { viewed: string; add: (id: string) => number } }`;
const INPUTS = `interface StruxInputMap { Badge: { count: number }; Cart: { add: (id: string) => number } }`;
const MAPS = {
  'no map': '',
  'a state map': STATES,
  'a state map and an event map': `${STATES}\n${EVENTS}`,
  'all three maps': `${STATES}\n${EVENTS}\n${INPUTS}`,
};

const compilerOptions = {
  target: 'es2022',
  module: 'nodenext',
  strict: true,
  types: [],
  skipLibCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  outDir: 'out',
};

const scratch = mkdtempSync(join(tmpdir(), 'strux-declarations-'));
const project = join(scratch, 'library');

before(async () => {
  await snapshot(join(scratch, 'repository'));
  const { tarball } = await pack(join(scratch, 'repository'));
  const frameworks = ['lit', 'react', '@types/react', 'vue', '@angular/core', 'rxjs'];
  await install(project, tarball, [...frameworks, 'zod', 'valibot', 'arktype']);
  // As under pnpm, where a library cannot import what only Strux depends on.
  const nested = join(project, 'node_modules/strux/node_modules');
  mkdirSync(nested, { recursive: true });
  renameSync(join(project, 'node_modules/redux'), join(nested, 'redux'));
});

after(() => rmSync(scratch, { recursive: true }));

/** A program has one entry only, so that no other entry can lend it the name of a type. */
function writeProgram(entry, maps) {
  const folder = mkdtempSync(join(project, 'program-'));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'maps.ts'), `export {};\ndeclare global { ${maps} }`);
  for (const [name, code] of Object.entries(cases[entry])) {
    const imports = `import { ${name} } from '${entry}';\nimport type * as Strux from '${entry}';`;
    writeFileSync(join(folder, `${name}.ts`), `${imports}\n${code}`);
  }
  return folder;
}

for (const entry of Object.keys(entries)) {
  describe(entry, () => {
    it('has a case for each export in test/types/exported-results.js', async () => {
      const list = `console.log(Object.keys(await import('${entry}')).join())`;
      const names = await run(project, process.execPath, '--input-type=module', '--eval', list);
      assert.deepEqual(Object.keys(cases[entry] ?? {}).sort(), names.trim().split(',').sort());
    });

    for (const [version, tsc] of Object.entries(COMPILERS)) {
      for (const [title, maps] of Object.entries(MAPS)) {
        it(`lets TypeScript ${version} name every result, with ${title}`, async () => {
          const folder = writeProgram(entry, maps);
          await run(folder, tsc);
          for (const name of Object.keys(cases[entry])) {
            const declarations = readFileSync(join(folder, 'out', `${name}.d.ts`), 'utf8');
            assert.doesNotMatch(declarations, /node_modules|strux\/dist/);
          }
        });
      }
    }
  });
}

// The tests in test/node compile the same programs on TypeScript 7.
describe('TypeScript 5', () => {
  function compile(files) {
    const folder = mkdtempSync(join(project, 'program-'));
    const options = {
      ...compilerOptions,
      emitDeclarationOnly: false,
      declaration: false,
      noEmit: true,
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: options }));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return run(folder, COMPILERS[5]);
  }
  const fixture = (name) => ({ [name]: readFileSync(join(root, 'test/types', name), 'utf8') });

  for (const name of ['inputs.ts', 'input-map.ts', 'methods.ts', 'contracts.ts']) {
    it(`accepts the right code in ${name}, and refuses the wrong code`, () =>
      compile({ ...fixture(name), ...fixture('type-of.ts') }));
  }

  it('gives each mistake one error, which points at it and says what is wrong', () =>
    assert.rejects(compile({ 'mistakes.ts': program }), ({ message }) => {
      assertReadable(message.slice(message.indexOf('mistakes.ts(')));
      return true;
    }));
});
