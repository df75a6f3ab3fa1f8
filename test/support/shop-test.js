/** Sets up a test file that drives the built demo in a browser. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { startDemo } from './demo.js';
import { EMPTY_SHOP, shopOn, watchProblems } from './shop.js';

export async function setUpShop() {
  const [demo, browser] = await Promise.all([startDemo(), launchChrome()]);
  after(demo.close);
  after(() => browser.close());
  // The tests take turns in one tab, because a new tab costs more than most of them do.
  const tabs = await browser.newContext();
  const page = await tabs.newPage();
  const problems = watchProblems(page);
  const shop = shopOn(page);
  let visits = 0;

  /** Makes the next visit a first one. */
  async function emptyStorage() {
    if (page.url().startsWith(demo.url)) await page.evaluate(() => localStorage.clear());
  }

  /** Opens the shop in another tab, whose problems count too. The caller closes its `page`. */
  async function openTab() {
    const tab = shopOn(await tabs.newPage());
    watchProblems(tab.page, problems);
    await tab.page.goto(demo.url);
    for (const bundle of ['shell', 'catalogue', 'cart', 'recent']) await tab.hasRun(bundle);
    return tab;
  }

  /** A test on a freshly loaded shop, which fails on any console error or warning that it leaves. */
  function shopTest(title, run, { colorScheme = 'light', width = 1280 } = {}) {
    test(title, async (context) => {
      context.after(async () => {
        await page.unrouteAll();
        problems.length = 0;
      });
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await emptyStorage();
      // At the same address again, the browser would restore the scroll position.
      await page.goto(`${demo.url}?visit=${++visits}`);
      await shop.shows(EMPTY_SHOP);
      for (const bundle of ['shell', 'catalogue', 'recent']) await shop.hasRun(bundle);
      await run(shop, problems, context);
      assert.deepEqual(problems, []);
    });
  }

  return { demo, page, problems, shop, shopTest, emptyStorage, openTab };
}
