/**
 * The browser suite's tests of Vue, on the oldest and the newest version that Strux accepts. Run it
 * from the root. `STRUX_VUE=3.6` narrows the versions, and `STRUX_TESTS=vue/loops` the files.
 */
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { reactImportMap } from '../../scripts/test-runner/react-plugin.mjs';
import base from '../../web-test-runner.config.mjs';

/** The names under which this folder's package.json installs the versions. */
const PACKAGES = ['vue', 'vue-newest'];

/** Every import of Vue leads to one of these addresses, and a page's import map picks the version. */
const ADDRESSES = { vue: '/__vue__/vue.js', 'vue/server-renderer': '/__vue__/server-renderer.js' };

function locate(name) {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
  const require = createRequire(manifest);
  const urlOf = (neighbour, file) => `/${relative('.', join(dirname(neighbour), 'dist', file))}`;
  const renderer = require.resolve('@vue/server-renderer/package.json');
  return {
    version: require(manifest).version,
    imports: {
      ...JSON.parse(reactImportMap(19)).imports,
      [ADDRESSES.vue]: urlOf(manifest, 'vue.runtime.esm-bundler.js'),
      [ADDRESSES['vue/server-renderer']]: urlOf(renderer, 'server-renderer.esm-bundler.js'),
    },
  };
}

const files = base.groups[0].files.filter((path) =>
  /^test\/browser\/(vue|pairs|persist)\//.test(path),
);

export default {
  ...base,
  rootDir: process.cwd(),
  groups: PACKAGES.map(locate)
    .filter(({ version }) => version.startsWith(process.env.STRUX_VUE ?? ''))
    .map(({ version, imports }) => ({
      name: `vue-${version}`,
      files,
      testRunnerHtml: (testFramework) => `<!doctype html>
        <html lang="en" data-react="19">
          <title>Strux tests</title>
          <script type="importmap">${JSON.stringify({ imports })}</script>
          <body><script type="module" src="${testFramework}"></script></body>
        </html>`,
    })),
  plugins: [
    { name: 'vue-versions', resolveImport: ({ source }) => ADDRESSES[source] },
    ...base.plugins,
  ],
};
