/** The package as users get it: from a tarball or a git URL, outside the checkout. */
import assert from 'node:assert/strict';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchChrome } from '../../scripts/chrome.mjs';
import { browserFiles, builtFileOf, entries, root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';
import { APP_FILES, expectExchange, fixtures, open } from './support/apps.js';
import { install, pack, run, snapshot, tool } from './support/install.js';

/** For each framework: what its users install, and the entries that need it. */
const USERS = {
  lit: { peers: ['lit'], entries: ['strux', 'strux/devtools'] },
  react: {
    peers: ['react', 'react-dom', '@types/react', '@types/react-dom'],
    entries: ['strux/react-bridge'],
  },
  vue: { peers: ['vue'], entries: ['strux/vue'] },
  angular: { peers: ['@angular/core', 'rxjs'], entries: ['strux/angular'] },
};

const STRICT = {
  target: 'es2022',
  jsx: 'react-jsx',
  strict: true,
  skipLibCheck: false,
  noEmit: true,
};

const scratch = mkdtempSync(join(tmpdir(), 'strux-package-'));
const repository = join(scratch, 'repository');
let browser;
let tarball;
let packed;

before(async () => {
  await snapshot(repository);
  ({ tarball, packed } = await pack(repository));
  browser = await launchChrome();
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

function filesUnder(folder) {
  return readdirSync(folder, { recursive: true }).filter((path) => /\.\w+$|LICENSE/.test(path));
}

function othersOf(app) {
  return Object.values(USERS).filter((user) => user !== USERS[app]);
}

function entriesFor(app) {
  const foreign = othersOf(app).flatMap((user) => user.entries);
  return Object.keys(entries).filter((entry) => !foreign.includes(entry));
}

function exportAll(imports) {
  return imports.map((entry, at) => `export * as e${at} from '${entry}';`).join('\n');
}

/** Builds an app from what `project` has installed. */
function buildApp(project, app, options) {
  const stdin = {
    contents: readFileSync(join(fixtures, 'apps', APP_FILES[app]), 'utf8'),
    loader: 'tsx',
    resolveDir: project,
  };
  return bundle('', { stdin, absWorkingDir: project, minify: true, ...options });
}

/** Opens a page that mounts the apps in `scripts`, and has them talk both ways. */
async function exchange(test, scripts, { head = '', folder } = {}) {
  const files = {
    '/lit.js': scripts.lit,
    '/react.js': scripts.react,
    '/index.html': `<!doctype html><title>Apps</title>${head}
      <div id="lit"></div><div id="react"></div>
      <script type="module">
        for (const container of document.querySelectorAll('div')) {
          (await import('/' + container.id + '.js')).mount({ container });
        }
      </script>`,
  };
  const server = await serve({ files, folder });
  test.after(() => server.close());
  const { page, problems } = await open(test, browser, server.origin);
  await expectExchange(page);
  assert.deepEqual(problems, []);
  return page;
}

describe('the tarball', () => {
  it('holds the built modules, their declarations, the manual and nothing else', () => {
    const built = ['src', 'react-bridge'].flatMap((folder) =>
      filesUnder(join(root, folder)).flatMap((file) =>
        ['dist', 'dist/cjs'].flatMap((build) =>
          ['.js', '.d.ts'].map((ending) => join(build, folder, file.replace(/\.ts$/, ending))),
        ),
      ),
    );
    const guests = Object.keys(entries).flatMap((entry) =>
      ['dist', 'dist/cjs'].map((build) => join(builtFileOf(entry, build), '../guest.js')),
    );
    const chunks = packed.filter((path) => /^dist\/browser\/chunks\/.*\.js$/.test(path));
    // The file of `strux/core` only exports from a chunk, and so has no source map.
    const prebuilt = [...Object.values(browserFiles), ...chunks].flatMap((file) =>
      file === browserFiles['strux/core'] ? [file] : [file, `${file}.map`],
    );
    const manual = filesUnder(join(root, 'docs')).map((file) => join('docs', file));
    const expected = [
      'CHANGELOG.md',
      'CONTRIBUTING.md',
      'LICENSE',
      'README.md',
      'package.json',
      'dist/cjs/package.json',
      'dist/browser/LICENSES.txt',
      ...built,
      ...guests,
      ...prebuilt,
      ...manual,
    ];
    assert.deepEqual(new Set(packed), new Set(expected));
  });

  it('passes publint', () => run(scratch, tool('publint'), 'run', tarball, '--strict'));

  it('passes are-the-types-wrong', () =>
    run(scratch, tool('attw'), tarball, '--profile', 'strict'));
});

describe('installed from the tarball', () => {
  const projects = Object.fromEntries(
    Object.keys(USERS).map((app) => [app, join(scratch, `${app}-only`)]),
  );

  before(async () => {
    for (const app in USERS) await install(projects[app], tarball, USERS[app].peers);
  });

  for (const [app, project] of Object.entries(projects)) {
    describe(`a ${basename(project)} project`, () => {
      it('does not get the other frameworks', async () => {
        const installed = JSON.parse(await run(project, 'npm', 'query', '*')).map(
          ({ name }) => name,
        );
        for (const name of ['strux', 'redux', ...USERS[app].peers])
          assert.ok(installed.includes(name), name);
        assert.deepEqual(
          othersOf(app)
            .flatMap(({ peers }) => peers)
            .filter((name) => installed.includes(name)),
          [],
        );
      });

      it('imports its entries in Node', () => {
        const imports = entriesFor(app).map((entry) => `import '${entry}';`);
        return run(project, process.execPath, '--input-type=module', '--eval', imports.join(''));
      });

      it('requires its entries in Node', () => {
        const requires = entriesFor(app).map((entry) => `require('${entry}');`);
        return run(project, process.execPath, '--input-type=commonjs', '--eval', requires.join(''));
      });

      for (const [module, moduleResolution] of [
        ['commonjs', 'node10'],
        ['node16', 'node16'],
      ]) {
        it(`type-checks its app and the declarations as CommonJS, with ${moduleResolution}`, () => {
          const folder = join(project, moduleResolution);
          mkdirSync(folder);
          writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'commonjs' }));
          writeFileSync(join(folder, 'entries.ts'), exportAll(entriesFor(app)));
          // The Lit app imports Lit itself, which node16 forbids in CommonJS.
          if (app === 'react' || (app === 'lit' && moduleResolution === 'node10')) {
            cpSync(join(fixtures, 'apps', APP_FILES[app]), join(folder, APP_FILES[app]));
          }
          const compilerOptions = { ...STRICT, module, moduleResolution, esModuleInterop: true };
          writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
          // TypeScript 5, since 7 has no node10.
          return run(folder, tool('tsc'));
        });
      }

      for (const module of ['nodenext', 'preserve']) {
        it(`type-checks its app and the declarations, with "module": "${module}"`, () => {
          if (APP_FILES[app])
            cpSync(join(fixtures, 'apps', APP_FILES[app]), join(project, APP_FILES[app]));
          writeFileSync(join(project, 'entries.ts'), exportAll(entriesFor(app)));
          const config = { compilerOptions: { ...STRICT, module }, include: ['*'] };
          writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(config));
          return run(project, join(root, 'node_modules/.bin/tsc'));
        });
      }
    });
  }

  it('the apps of two projects talk both ways', async (test) => {
    await exchange(test, {
      lit: await buildApp(projects.lit, 'lit'),
      react: await buildApp(projects.react, 'react'),
    });
  });

  it('it loads from an import map, with no bundler', async (test) => {
    const importMap = readFileSync(join(fixtures, 'import-map.json'), 'utf8');
    const page = await exchange(
      test,
      {
        // This only strips the types: the app's imports are left to the browser.
        lit: await buildApp(projects.lit, 'lit', { bundle: false }),
        react: await buildApp(projects.react, 'react'),
      },
      { head: `<script type="importmap">${importMap}</script>`, folder: projects.lit },
    );
    const state = await page.evaluate(async (entries) => {
      await Promise.all(entries.map((entry) => import(entry)));
      return (await import('strux/core')).store.getState();
    }, entriesFor('lit'));
    assert.deepEqual(state, { Cart: { count: 1 }, Coupon: { count: 1 } });
  });
});

describe('installed from a git URL', () => {
  const project = join(scratch, 'from-git');

  before(() => {
    const peers = [...USERS.lit.peers, ...USERS.react.peers];
    return install(project, `git+${pathToFileURL(repository).href}`, peers);
  });

  it('it is built on the way, into the files of the tarball', () => {
    assert.deepEqual(new Set(filesUnder(join(project, 'node_modules/strux'))), new Set(packed));
  });

  it('a Lit app and a React app talk both ways', async (test) => {
    await exchange(test, {
      lit: await buildApp(project, 'lit'),
      react: await buildApp(project, 'react'),
    });
  });
});
