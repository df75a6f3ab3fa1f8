import { readdirSync } from 'node:fs';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { entries } from './scripts/entries.mjs';
import { dialectsPlugin } from './scripts/test-runner/dialects-plugin.mjs';
import { guestPlugin } from './scripts/test-runner/guest-plugin.mjs';
import { reactImportMap, reactPlugin } from './scripts/test-runner/react-plugin.mjs';

/** `chrome`, `firefox` or `webkit`. */
const browser = process.env.STRUX_BROWSER ?? 'chrome';
/** Narrows a run to the files whose path under test/browser starts with this. */
const only = process.env.STRUX_TESTS ?? '';
/** `full`, or `guest` for the sources without their engine. */
const build = process.env.STRUX_BUILD ?? 'full';

if (!['full', 'guest'].includes(build)) {
  throw new Error(`STRUX_BUILD has to be "full" or "guest", but is "${build}".`);
}

const { createLauncher } = await import(`./scripts/test-runner/${browser}-launcher.mjs`);

const tests = readdirSync('test/browser', { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.startsWith(only),
);

function group(reactVersion, pattern) {
  return {
    name: `react-${reactVersion}`,
    files: tests.filter((path) => pattern.test(path)).map((path) => `test/browser/${path}`),
    testRunnerHtml: (testFramework) => `<!doctype html>
      <html lang="en" data-react="${reactVersion}" data-build="${build}">
        <title>Strux tests</title>
        <script type="importmap">${reactImportMap(reactVersion)}</script>
        <body><script type="module" src="${testFramework}"></script></body>
      </html>`,
  };
}

export default {
  // Tests that use React end in .jsx, and run on both versions.
  groups: [group(19, /\.test\.jsx?$/), group(18, /\.test\.jsx$/)].filter(
    ({ files }) => files.length,
  ),
  browsers: [await createLauncher()],
  // With `localhost` or 127.0.0.1 the server listens on every interface. Only Linux has this one.
  hostname: process.platform === 'linux' ? '127.0.0.2' : 'localhost',
  // Browsers throttle timers and frames in background tabs.
  concurrency: 1,
  nodeResolve: { exportConditions: ['browser', 'development'] },
  browserStartTimeout: 120_000,
  testsStartTimeout: 120_000,
  testsFinishTimeout: 300_000,
  testFramework: { config: { timeout: 30_000 } },
  filterBrowserLogs: ({ args }) =>
    !/Lit is in dev mode|React DevTools|change-in-update|Feature flags/.test(String(args[0])),
  plugins: [
    ...(build === 'guest' ? [guestPlugin()] : []),
    {
      name: 'strux-from-source',
      resolveImport: ({ source }) => (source in entries ? `/${entries[source]}` : undefined),
    },
    reactPlugin(),
    dialectsPlugin(),
    esbuildPlugin({
      ts: true,
      jsx: true,
      target: 'es2022',
      tsconfig: 'tsconfig.json',
      loaders: { '.mjs': 'js' },
      define: { 'process.env.NODE_ENV': '"development"' },
    }),
  ],
  coverageConfig: {
    include: ['src/**/*.ts', 'react-bridge/**/*.ts'],
    // The integration suite, which has Angular, covers it.
    exclude: ['src/angular/**'],
    reporters: ['json-summary', 'lcov'],
    threshold: { lines: 95, branches: 95, statements: 95, functions: 95 },
  },
};
