/** Runs copies of Strux from different releases side by side, in a browser. */
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { VERSIONS, whyReleaseIsMissing } from '../../../scripts/release.mjs';
import { serve } from '../serve.js';
import { bundleCopy } from './copies.js';

export { VERSIONS };

/** The releases that have Vue, `persist`, `into`, shared state, events, requests and `clear`. */
export const SINCE_2_1 = VERSIONS.slice(VERSIONS.indexOf('2.1.0'));

/** A release and the working tree, in both orders. */
export const ordersOf = (version) => [
  [version, 'build'],
  ['build', version],
];

/** The same for `forEachArrival`, for each of these releases. */
export const arrivalsOf = (versions) =>
  versions.flatMap(ordersOf).map(([first, second]) => ({ present: [first], arriving: [second] }));

/** Every release, the working tree, and the working tree with a newer engine. */
export const COPIES_WITH_NEXT = [...VERSIONS, 'build', 'next'];

/** The arrivals among those copies in which both have what 2.1.0 added. */
export const ARRIVALS_SINCE_2_1 = [
  { present: ['build'], arriving: ['next'] },
  { present: ['next'], arriving: ['build'] },
  ...arrivalsOf(SINCE_2_1),
];

/**
 * The setups of a link between a release and the working tree. The page loads `order`, and its copy
 * `near` links to the frame's `far`.
 */
export const linkSetupsOf = (version) =>
  ordersOf(version).flatMap(([near, far]) =>
    [[near], ...ordersOf(version)].map((order) => ({ order, near, far })),
  );

/** Runs in the browser. Loads a link's setup. `app` is the page's other copy, if any, or `near`. */
export function loadLinkSetup({ order, near, far }) {
  const copies = Object.fromEntries(order.map((copy) => [copy, bundles[copy]()]));
  self.near = copies[near];
  self.app = copies[far] ?? copies[near];
  addFrame(far);
}

/** Like `describe`. Where git lacks a release, it fails in CI and is skipped elsewhere. */
export function describeWithRelease(title, define) {
  const missing = VERSIONS.map(whyReleaseIsMissing).find(Boolean);
  if (!missing) describe(title, define);
  else it(title, { skip: !process.env.CI && missing }, () => assert.fail(missing));
}

/** The scripts that give a document the globals of page.js, with `copies` in `bundles`. */
export async function scriptsFor(copies, entry, buildEntry = entry) {
  const scripts = [await readFile(new URL('page.js', import.meta.url), 'utf8')];
  for (const copy of copies)
    scripts.push((await bundleCopy(copy, copy === 'build' ? buildEntry : entry)).script);
  return scripts;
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
 * leaves anything in `errors`. `entry` and `copies` say what is in `bundles`. `buildEntry` gives the
 * working tree another entry, for what no release has.
 */
export function describeInBrowser(title, options, define) {
  const { entry, buildEntry, copies = [...VERSIONS, 'build'] } = options;
  describeWithRelease(title, () => {
    let browser, page, server;

    before(async () => {
      const scripts = await scriptsFor(copies, entry, buildEntry);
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

/**
 * Defines tests for each of these releases beside the working tree: in both load orders, with each
 * copy once as `one` and once as `other`.
 */
export function forEachCast(run, versions, define) {
  for (const order of versions.flatMap(ordersOf)) {
    for (const roles of [order, order.toReversed()]) {
      describe(`${order.join(' loads before ')}, and "one" is ${roles[0]}`, () => {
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
