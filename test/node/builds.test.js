/** A full copy always has its engine, and a guest never has one. docs/maintaining/builds.md says how. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, it } from 'node:test';
import { builtFileOf, entries, frameworks, root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';

/** Matches the comments in which esbuild names a bundle's modules. */
const ENGINE = /core\/engine\/|node_modules\/redux\//;

const imports = Object.keys(entries);
const namesOf = Object.fromEntries(
  await Promise.all(imports.map(async (entry) => [entry, Object.keys(await import(entry)).sort()])),
);

/** Runs `code` with `argument` in a fresh Node that has these conditions, and returns its result. */
function runInNode(conditions, code, argument) {
  const program = `
    import { createRequire } from 'node:module';
    const require = createRequire(process.cwd() + '/');
    console.log(JSON.stringify(await (${code})(${JSON.stringify(argument)})));`;
  const flags = conditions.map((condition) => `--conditions=${condition}`);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, '--input-type=module', '--eval', program],
    { cwd: root, encoding: 'utf8' },
  );
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

/** Runs in the fresh Node. Loads `first`, and says what each import then exports or throws. */
async function loadEach({ first, imports, isRequired }) {
  if (first) await import(first);
  const results = [];
  for (const entry of imports) {
    try {
      results.push(Object.keys(isRequired ? require(entry) : await import(entry)).sort());
    } catch (error) {
      results.push(error.message);
    }
  }
  return { results, hasRuntime: Symbol.for('strux') in globalThis };
}

describe('a guest', () => {
  const NO_ENGINE =
    '[strux] This guest found no engine. Import "strux/core" in the shell first, and build the shell without "strux-guest".';

  for (const isRequired of [false, true]) {
    const loaded = isRequired ? 'required' : 'imported';

    it(`throws from each entry that is ${loaded} without an engine, and writes nothing`, () => {
      assert.deepEqual(runInNode(['strux-guest'], loadEach, { imports, isRequired }), {
        results: imports.map(() => NO_ENGINE),
        hasRuntime: false,
      });
    });

    it(`has the full copy's exports in each entry that is ${loaded} after an engine`, () => {
      const first = `./${builtFileOf('strux/core', isRequired ? 'dist' : 'dist/cjs')}`;
      const { results } = runInNode(['strux-guest'], loadEach, { first, imports, isRequired });
      assert.deepEqual(results, Object.values(namesOf));
    });
  }

  it('stays a guest under the react-server condition', () => {
    const conditions = ['react-server', 'strux-guest'];
    const { results } = runInNode(conditions, loadEach, { imports: ['strux', 'strux/core'] });
    assert.deepEqual(results, [NO_ENGINE, NO_ENGINE]);
  });

  for (const entry of imports) {
    it(`bundles ${entry} without the engine or Redux, by import and by require`, async () => {
      const contents = `export * from '${entry}'; console.log(require('${entry}'));`;
      for (const conditions of [['strux-guest'], ['strux-guest', 'module']]) {
        const code = await bundle(contents, { conditions, external: frameworks });
        assert.match(code, /found no engine/);
        assert.doesNotMatch(code, ENGINE);
      }
    });
  }
});

describe('a full copy', () => {
  for (const entry of imports) {
    it(`has its engine with any one export of ${entry}, or with none`, async () => {
      const programs = namesOf[entry].map((name) => `export { ${name} } from '${entry}';`);
      for (const contents of [...programs, `import '${entry}';`]) {
        assert.match(await bundle(contents, { external: frameworks }), ENGINE, contents);
      }
    });
  }

  it('has its engine under the react-server condition', async () => {
    for (const entry of ['strux', 'strux/core', 'strux/react-bridge']) {
      const options = { conditions: ['react-server'], external: frameworks };
      assert.match(await bundle(`export { wire } from '${entry}';`, options), ENGINE, entry);
    }
  });

  it('works if all other modules run before the one that starts the engine', () => {
    const starters = new Set(imports.map((entry) => join(root, builtFileOf(entry))));
    const others = ['dist/src', 'dist/react-bridge']
      .flatMap((folder) =>
        readdirSync(join(root, folder), { recursive: true }).map((path) =>
          join(root, folder, path),
        ),
      )
      .filter((file) => file.endsWith('.js') && !starters.has(file))
      .filter((file) => !/^(guest|react-server|start-\w+)\.js$/.test(basename(file)));

    async function loadBackwards(others) {
      for (const file of others) await import(file);
      const startedEarly = Symbol.for('strux') in globalThis;
      const { publish, store } = await import('strux/core');
      publish('Cart', { count: 1 });
      return { startedEarly, state: store.getState() };
    }

    assert.ok(others.length > 100);
    assert.deepEqual(runInNode([], loadBackwards, others), {
      startedEarly: false,
      state: { Cart: { count: 1 } },
    });
  });
});
