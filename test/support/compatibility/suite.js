/** Runs copies of Strux from different releases side by side, in a browser. */
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { whyReleaseIsMissing } from '../../../scripts/release.mjs';
import { serve } from '../serve.js';
import { bundleCopy } from './copies.js';

export const ORDERS = [
  ['release', 'build'],
  ['build', 'release'],
];

/** Like `describe`. Where git lacks the release, it fails in CI and is skipped elsewhere. */
export function describeWithRelease(title, define) {
  const missing = whyReleaseIsMissing();
  if (!missing) describe(title, define);
  else it(title, { skip: !process.env.CI && missing }, () => assert.fail(missing));
}

/** Runs in the browser. Defines a function that adds a blank iframe and runs `scripts` in it. */
function offerFrames(scripts) {
  self.appendFrame = (parentElement) => {
    const frame = parentElement.appendChild(document.createElement('iframe'));
    for (const script of scripts) frame.contentWindow.eval(script);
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
 * leaves anything in `errors`. `entry` and `copies` say what is in `bundles`.
 */
export function describeInBrowser(title, { entry, copies = ORDERS[0] }, define) {
  describeWithRelease(title, () => {
    let browser, page, server;

    before(async () => {
      const scripts = [await readFile(new URL('page.js', import.meta.url), 'utf8')];
      for (const copy of copies) scripts.push((await bundleCopy(copy, entry)).script);
      server = await serve({
        files: { '/index.html': '<!doctype html><title>Compatibility</title>' },
      });
      browser = await launchChrome();
      page = await browser.newPage();
      await page.goto(server.origin);
      await page.evaluate(offerFrames, scripts);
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

/**
 * Defines tests for each arrival. Its `present` copies have loaded, the earliest as `first`, and
 * `loadSecond()` loads those that are `arriving`, the last as `second`.
 */
export function forEachArrival(run, arrivals, define) {
  const list = (copies) => copies.map((copy) => `"${copy}"`).join(' and ');
  for (const arrival of arrivals) {
    describe(`loading ${list(arrival.arriving)} after ${list(arrival.present)}`, () => {
      beforeEach(() =>
        run(({ present, arriving }) => {
          [self.first] = present.map((copy) => bundles[copy]());
          self.second = undefined;
          self.loadSecond = () => {
            self.second = arriving.map((copy) => bundles[copy]()).at(-1);
            log.push('second loads');
          };
        }, arrival),
      );
      define();
    });
  }
}
