/**
 * The browser suite's tests that take a kit, with Angular's, and those of Angular alone. Run it from
 * the root. `STRUX_ANGULAR=21-zoneless` narrows the setups, and `STRUX_TESTS=loops` the files.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { reactImportMap } from '../../../scripts/test-runner/react-plugin.mjs';
import base from '../../../web-test-runner.config.mjs';
import { angularHead, angularPlugin } from './support/plugin.js';
import { setups } from './support/versions.js';

const TAKES_EVERY_KIT = /import \{[^}]*\b(allKits|everyKit|liveKits|pairs)\b/;

function testsIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => `${folder}/${path}`)
    .filter((path) => /\.test\.jsx?$/.test(path));
}

const files = [
  ...testsIn('test/browser').filter((path) => TAKES_EVERY_KIT.test(readFileSync(path, 'utf8'))),
  ...testsIn('test/integration/angular/browser'),
].filter((path) => path.includes(process.env.STRUX_TESTS ?? ''));

export default {
  ...base,
  rootDir: process.cwd(),
  groups: setups.map((setup) => ({
    name: setup.name,
    files,
    testRunnerHtml: (testFramework) => `<!doctype html>
      <html lang="en" data-react="19" data-setup="${setup.name}">
        <title>Strux tests</title>
        ${angularHead(setup, JSON.parse(reactImportMap(19)).imports)}
        <body><script type="module" src="${testFramework}"></script></body>
      </html>`,
  })),
  plugins: [angularPlugin(), ...base.plugins],
  coverageConfig: {
    ...base.coverageConfig,
    include: ['src/angular/*.ts'],
    // An empty list would exclude everything.
    exclude: ['test/**'],
    reportDir: 'coverage/angular',
  },
};
