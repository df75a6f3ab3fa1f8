/**
 * The browser suite's tests of Vue on this package's version, which is the oldest that Strux accepts.
 * Run it from the root.
 */
import base from '../../web-test-runner.config.mjs';

const FOLDER = '/test/integration/node_modules';
const FILES = {
  vue: `${FOLDER}/vue/dist/vue.runtime.esm-bundler.js`,
  'vue/server-renderer': `${FOLDER}/@vue/server-renderer/dist/server-renderer.esm-bundler.js`,
};

export default {
  ...base,
  rootDir: process.cwd(),
  groups: [{ ...base.groups[0], files: ['test/browser/{vue,pairs,persist}/*.test.{js,jsx}'] }],
  plugins: [{ name: 'oldest-vue', resolveImport: ({ source }) => FILES[source] }, ...base.plugins],
};
