/** Runs published React libraries on Strux's classes. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';
import { fixtures, open } from './support/apps.js';

const SWAPPED = /node_modules[\\/]react-(modal|transition-group)[\\/]/;

/** Gives those libraries, as they were published, a React whose base classes are Strux's. */
const swapBaseClass = {
  name: 'swap-base-class',
  setup(build) {
    build.onResolve({ filter: /^react$/ }, ({ importer }) =>
      SWAPPED.test(importer) ? { path: 'react', namespace: 'swapped' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'swapped' }, () => ({
      contents: `const { Component, PureComponent } = require('strux/react-bridge');
        module.exports = { ...require('react'), Component, PureComponent };`,
      resolveDir: build.initialOptions.absWorkingDir,
    }));
  },
};

const browser = await launchChrome();
after(() => browser.close());

for (const [version, suffix] of Object.entries({ 18: '18', 19: '' })) {
  const script = await bundle(
    `import ${JSON.stringify(join(fixtures, 'libraries/scenarios.jsx'))}`,
    {
      // An alias is resolved from the checkout's root, so all modules get one React.
      alias: {
        react: `react${suffix}`,
        'react-dom': `react-dom${suffix}`,
        'strux/react-bridge': './dist/react-bridge/index.js',
      },
      define: { 'process.env.NODE_ENV': '"development"' },
      keepNames: true,
      plugins: [swapBaseClass],
    },
  );
  const server = await serve({
    files: {
      '/index.html': '<!doctype html><body><script type="module" src="/page.js"></script>',
      '/page.js': script,
    },
  });
  after(() => server.close());

  async function play(test, scenario) {
    const { page, problems } = await open(test, browser, server.origin);
    const log = await page.evaluate((name) => scenarios[name](), scenario);
    assert.deepEqual(problems, []);
    return log;
  }

  describe(`on React ${version}`, { timeout: 60_000 }, () => {
    it('react-modal, which is ES5, opens and closes with its base class swapped', async (test) => {
      assert.deepEqual(
        (await play(test, 'modal')).toSorted((a, b) => a.localeCompare(b)),
        ['closed', 'Hello', 'ModalPortal.isOpen is false', 'ModalPortal.isOpen is true'],
      );
    });

    it('react-transition-group, which is in loose mode, does too', async (test) => {
      assert.deepEqual(await play(test, 'transitions'), [
        'Transition.status is entering',
        'Transition.status is entered',
        'fade-enter-done',
        'Transition.status is exiting',
        'Transition.status is exited',
      ]);
    });

    for (const runner of ['sinon', 'vitest']) {
      it(`${runner} spies on an instance's methods`, async (test) => {
        assert.deepEqual(await play(test, runner), ['mount', 'hears 1', 'unmount', 1, 1]);
      });
    }

    it("autobind-decorator binds a base class's lifecycle method to each instance", async (test) => {
      assert.deepEqual(await play(test, 'autobind'), ['a', 'b']);
    });

    it('create-react-class makes a class on our Component that hears and publishes', async (test) => {
      assert.deepEqual(await play(test, 'createClass'), ['1', { count: 1 }]);
    });

    it("mobx-react's observer has a shared value in componentDidMount", async (test) => {
      assert.deepEqual(await play(test, 'sharedMobx'), ['ada', 'ada']);
    });

    const badges = {
      mobx: "mobx-react's observer on a Component",
      pureMobx: "mobx-react's observer on a PureComponent",
      connect: "react-redux's connect",
    };
    for (const [scenario, label] of Object.entries(badges)) {
      it(`${label} follows both its own store and Strux`, async (test) => {
        assert.deepEqual(await play(test, scenario), [
          'mount',
          'hears 1',
          'ada 1',
          'bob 1',
          { count: 1 },
          'unmount',
        ]);
      });
    }
  });
}
