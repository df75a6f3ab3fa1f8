/** The packed package beside frameworks that are too old for its bindings, and beside prereleases. */
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { pack, run, snapshot } from './support/install.js';

const { webpack } = createRequire(import.meta.url)('next/dist/compiled/webpack/webpack');

/** What each project installs. One project can hold only one Vue. */
const PROJECTS = {
  old: ['react@17.0.2', 'lit@2.8.0', 'vue@3.4.38', '@angular/core@15.2.10'],
  older: ['vue@2.7.16'],
};

const VUE = ['useStruxMethods', 'useStruxState', 'useStruxValue', 'useTakesState'];

/** `webpackNames` is the file that webpack names, where its own error comes ahead of Strux's. */
const REFUSALS = [
  {
    entry: 'strux/react-bridge',
    names: [
      'Component',
      'PureComponent',
      'useStruxMethods',
      'useStruxState',
      'useStruxValue',
      'useTakesState',
    ],
    says: 'needs React 18 or later, but found 17.0.2',
    webpackNames: 'needs-react-18.js',
  },
  {
    entry: 'strux',
    names: ['StruxElement', 'withStrux'],
    says: 'needs Lit 3 or later, but found Lit 2',
  },
  {
    entry: 'strux/devtools',
    names: ['StruxInspector', 'mountInspector'],
    says: 'needs Lit 3 or later, but found Lit 2',
  },
  {
    entry: 'strux/vue',
    names: VUE,
    says: 'needs Vue 3.5 or later, but found 3.4.38',
    webpackNames: 'needs-vue-3.5.js',
  },
  {
    project: 'older',
    entry: 'strux/vue',
    names: VUE,
    says: 'needs Vue 3.5 or later, but found 2.7.16',
    webpackNames: 'needs-vue-3.5.js',
  },
  {
    entry: 'strux/angular',
    names: ['injectStruxMethods', 'injectStruxState', 'injectStruxValue', 'injectTakesState'],
    says: 'needs Angular 16.2 or later, but found 15.2.10',
    webpackNames: 'needs-angular-16.2.js',
  },
];

const scratch = mkdtempSync(join(tmpdir(), 'strux-old-frameworks-'));
let tarball;

function writePackage(folder, fields) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(fields));
  return folder;
}

/** The frameworks come first and are saved exactly, so that npm cannot make room by upgrading. */
async function installBeside(name, frameworks) {
  const project = writePackage(join(scratch, name), { private: true, type: 'module' });
  const install = ['install', '--prefer-offline', '--no-audit', '--save-exact', '--install-links'];
  await run(project, 'npm', ...install, ...frameworks);
  await run(project, 'npm', ...install, '--strict-peer-deps', tarball);
  return project;
}

before(async () => {
  await snapshot(join(scratch, 'repository'));
  ({ tarball } = await pack(join(scratch, 'repository')));
  for (const [name, frameworks] of Object.entries(PROJECTS)) await installBeside(name, frameworks);
});

after(() => rmSync(scratch, { recursive: true }));

/** Each writes `main.js` of a project to `bundle.js`, for production and without unused code. */
const BUNDLERS = {
  esbuild: (project) =>
    esbuild({
      absWorkingDir: project,
      entryPoints: ['main.js'],
      outfile: 'bundle.js',
      bundle: true,
      minify: true,
      format: 'esm',
    }),
  Vite: (project) =>
    vite({
      root: project,
      logLevel: 'silent',
      build: {
        outDir: '.',
        emptyOutDir: false,
        rolldownOptions: {
          input: join(project, 'main.js'),
          output: { entryFileNames: 'bundle.js' },
        },
      },
    }),
  async webpack(project) {
    const stats = await promisify(webpack)({
      context: project,
      mode: 'production',
      entry: './main.js',
      output: { path: project, filename: 'bundle.js' },
      // Next's copy of webpack comes without a minifier.
      optimization: { minimize: false },
    });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  },
};

/** As much of a browser as the frameworks need in order to load. */
const DOM = `
  import { JSDOM } from ${JSON.stringify(import.meta.resolve('jsdom'))};
  const { window } = new JSDOM();
  for (const name of ['window', 'document', 'Document', 'HTMLElement', 'ShadowRoot', 'CSSStyleSheet']) {
    globalThis[name] = window[name];
  }`;

const evaluate = (project, type, code) =>
  run(project, process.execPath, `--input-type=${type}`, '--eval', code);

/** Bundles each program on its own, and returns what running each one throws. */
async function runBundled(project, bundler, programs) {
  const bundles = [];
  for (const program of programs) {
    writeFileSync(join(project, 'main.js'), program);
    await BUNDLERS[bundler](project);
    bundles.push(`./bundle-${bundles.length}.js`);
    writeFileSync(join(project, bundles.at(-1)), readFileSync(join(project, 'bundle.js')));
  }
  const runAll = `${DOM}
    const thrown = [];
    for (const bundle of ${JSON.stringify(bundles)}) {
      thrown.push(await import(bundle).then(() => null, String));
    }
    console.log(JSON.stringify(thrown));`;
  return JSON.parse(await evaluate(project, 'module', runAll));
}

it('npm installs Strux beside prereleases', async () => {
  const versions = {
    react: '19.4.0-canary-0a1b2c3d-20260101',
    vue: '3.6.0-rc.9',
    lit: '4.0.0-pre.1',
    '@angular/core': '22.0.0-next.3',
  };
  // npm looks only at the versions, so empty packages do.
  const frameworks = Object.entries(versions).map(([name, version]) =>
    writePackage(join(scratch, version), { name, version }),
  );
  const project = await installBeside('prereleases', frameworks);
  const { dependencies } = JSON.parse(await run(project, 'npm', 'ls', '--json', '--install-links'));
  for (const name in versions) assert.equal(dependencies[name].version, versions[name]);
});

for (const name of Object.keys(PROJECTS)) {
  it(`the entries without a framework work beside ${PROJECTS[name].join(', ')}`, async () => {
    const program = `
      import { publish, select } from 'strux/core';
      import 'strux/link';
      import 'strux/persist';
      import 'strux/testing';
      publish('Cart', { count: 2 });
      process.stdout.write(String(select('Cart', 'count').get()));`;
    assert.equal(await evaluate(join(scratch, name), 'module', program), '2');
  });
}

for (const { project: name = 'old', entry, names, says, webpackNames } of REFUSALS) {
  describe(`${entry} says that it ${says}`, () => {
    const project = join(scratch, name);
    const message = `Error: [strux] "${entry}" ${says}.`;
    const hasMessage = (error) => error.message.includes(message);

    it('when Node imports it', () =>
      assert.rejects(evaluate(project, 'module', `import '${entry}';`), hasMessage));

    it('when Node requires it', () =>
      assert.rejects(evaluate(project, 'commonjs', `require('${entry}');`), hasMessage));

    // A bundler drops what a program does not use, so each export has to bring the check along.
    const programs = names.map((name) => {
      const use = name === 'withStrux' ? 'withStrux(class { addController() {} })' : name;
      return `import { ${name} } from '${entry}'; globalThis.used = ${use};`;
    });

    for (const bundler of Object.keys(BUNDLERS)) {
      if (bundler === 'webpack' && webpackNames) {
        it(`by the name ${webpackNames}, when webpack refuses to bundle it`, () =>
          assert.rejects(runBundled(project, bundler, programs), (error) =>
            error.message.includes(webpackNames),
          ));
        continue;
      }
      it(`in a bundle of any one export, by ${bundler}`, async () => {
        const thrown = await runBundled(project, bundler, programs);
        assert.deepEqual(
          thrown.map((error) => error?.slice(0, message.length)),
          names.map(() => message),
        );
      });
    }
  });
}
