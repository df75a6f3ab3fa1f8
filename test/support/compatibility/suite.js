/** Runs a bundle of the last release beside a bundle of the built working tree, in a browser. */
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { releaseEntries, whyReleaseIsMissing } from '../../../scripts/release.mjs';
import { bundle } from '../bundle.js';
import { serve } from '../serve.js';

export const ORDERS = [
  ['release', 'build'],
  ['build', 'release'],
];

/**
 * Bundles `core` or `components` of this folder with one copy of Strux. The script only defines
 * `bundles[copy]`, so that a test can load the copy at any moment, even inside a handler.
 */
export async function bundleCopy(copy, entry) {
  let inputs;
  const listInputs = {
    name: 'list-inputs',
    setup: (build) => build.onEnd(({ metafile }) => void (inputs = metafile?.inputs)),
  };
  const script = await bundle(`export * from './test/support/compatibility/${entry}.js';`, {
    alias: copy === 'release' ? releaseEntries() : {},
    format: 'iife',
    globalName: 'copy',
    banner: { js: `bundles.${copy} = () => { 'use strict';` },
    footer: { js: 'return copy; };' },
    minifyWhitespace: true,
    metafile: true,
    plugins: [listInputs],
  });
  return { script, inputs: Object.keys(inputs) };
}

/** Like `describe`. Where git lacks the release, it fails in CI and is skipped elsewhere. */
export function describeWithRelease(title, define) {
  const missing = whyReleaseIsMissing();
  if (!missing) describe(title, define);
  else it(title, { skip: !process.env.CI && missing }, () => assert.fail(missing));
}

/** Runs in the browser. Defines a function that adds a blank iframe and runs `script` in it. */
function offerFrames(script) {
  self.appendFrame = (parentElement) => {
    const frame = parentElement.appendChild(document.createElement('iframe'));
    frame.contentWindow.eval(script);
    return frame;
  };
}

/** Runs in the browser. A new frame is as fresh as a new page, at a fraction of the cost. */
function replaceStage() {
  self.stage?.remove();
  self.stage = appendFrame(document.body);
}

/**
 * Like `describeWithRelease`, with a fresh document for each test, in which no copy has loaded.
 * `define` gets a function that runs code there, among the globals of page.js. A test fails if it
 * leaves anything in `errors`.
 */
export function describeInBrowser(title, entry, define) {
  describeWithRelease(title, () => {
    let browser, page, server;

    before(async () => {
      const scripts = [await readFile(new URL('page.js', import.meta.url), 'utf8')];
      for (const copy of ORDERS[0]) scripts.push((await bundleCopy(copy, entry)).script);
      server = await serve({
        files: { '/index.html': '<!doctype html><title>Compatibility</title>' },
      });
      browser = await launchChrome();
      page = await browser.newPage();
      await page.goto(server.origin);
      await page.evaluate(offerFrames, scripts.join('\n'));
    });

    function run(code, argument) {
      return page.evaluate(
        ([source, argument]) => stage.contentWindow.eval(`(${source})`)(argument),
        [String(code), argument],
      );
    }

    after(() => Promise.all([browser?.close(), server?.close()]));
    beforeEach(() => page.evaluate(replaceStage));
    afterEach(async () => assert.deepEqual(await run(() => errors), []));

    define(run);
  });
}

/** Defines tests for both load orders, with each copy once as `one` and once as `other`. */
export function forEachCast(run, define) {
  for (const order of ORDERS) {
    for (const roles of ORDERS) {
      describe(`the ${order[0]} loads first, and "one" is the ${roles[0]}`, () => {
        beforeEach(() =>
          run(
            ({ order, roles }) => {
              const copies = Object.fromEntries(order.map((copy) => [copy, bundles[copy]()]));
              [self.one, self.other] = roles.map((copy) => copies[copy]);
            },
            { order, roles },
          ),
        );
        define();
      });
    }
  }
}

/** Defines tests for both load orders. `first` has loaded, and `loadSecond()` loads `second`. */
export function forEachOrder(run, define) {
  for (const order of ORDERS) {
    describe(`the ${order[1]} loads after the ${order[0]}`, () => {
      beforeEach(() =>
        run((order) => {
          self.first = bundles[order[0]]();
          self.second = undefined;
          self.loadSecond = () => {
            self.second = bundles[order[1]]();
            log.push('second loads');
          };
        }, order),
      );
      define();
    });
  }
}
