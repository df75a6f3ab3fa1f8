/** The inspector on a page of its own, with every kind of rule, row and status, and a broken contract. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import axe from 'axe-core';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';

const app = await bundle(
  `import { clear, emit, exposeMethods, observe, onError, publish, request, wire } from 'strux/core';
   import { mountInspector } from 'strux/devtools';
   import { checkContracts } from 'strux/contracts';
   import * as v from 'valibot';
   const ignore = () => {};
   onError(ignore);
   checkContracts({ Session: { state: { user: v.number() } }, Stock: { state: { left: v.number() } } });
   mountInspector();
   wire({
     Badge: { Cart: { count: { into: 'n' }, lines: { into: 'isEmpty', map: (lines) => !lines.length } } },
     Header: { Session: { user: [{ into: 'name' }, { call: 'greet' }, { call: 'clsoeMenu' }] } },
     Analytics: { Catalogue: { viewed: true, add: true } },
     Cart: { Catalogue: { add: { answer: true } } },
     Wishlist: { Catalogue: { save: { answer: 'save' } } },
     Payment: { Cart: { pay: { answer: true } } },
   });
   exposeMethods('Header', { greet: ignore, closeMenu: ignore });
   for (const name of ['Badge', 'Header', 'Analytics']) observe({}, ignore, { name });
   observe({}, () => publish('Cart', { count: 1, lines: ['fern'] }), { name: 'Cart' });
   observe({}, () => Promise.reject(new Error('Declined')), { name: 'Payment' });
   publish('Session', { user: 'ada' });
   clear('Session');
   emit('Catalogue', 'viewed', { id: 'fern' });
   request('Catalogue', 'add', { id: 'fern' });
   request('Cart', 'pay', 12).catch(ignore);
   request('Catalogue', 'save', { id: 'ivy' }, { timeout: Infinity });`,
  { format: 'iife' },
);

const browser = await launchChrome();
after(() => browser.close());

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`${width} pixels wide in ${colorScheme} colours, messages fit and pass axe-core`, async () => {
    const page = await browser.newPage({ colorScheme, viewport: { width, height: 900 } });
    await page.evaluate(axe.source);
    await page.evaluate(app);
    const panel = page.locator('strux-inspector');
    await panel.locator('.progress.failed').waitFor();
    const statuses = await panel.locator('.progress').allTextContents();
    assert.deepEqual(
      statuses.map((text) => text.trim()),
      ['waiting', 'failed', 'answered'],
    );
    await panel.locator('.change summary').nth(1).click();
    const effect = panel.locator('.change[data-depth="1"]');
    assert.equal(await effect.evaluate((row) => getComputedStyle(row).marginLeft), '16px');

    for (const name of ['Timeline', 'State', 'Rules', 'Problems']) {
      await panel.locator(`#${name}`).click();
      const { violations, passes } = await page.evaluate(() => axe.run('strux-inspector'));
      const faults = violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]);
      assert.deepEqual(faults, []);
      assert.ok(passes.some(({ id }) => id === 'color-contrast'));
      const overflow = await panel
        .locator('#view')
        .evaluate((view) => view.scrollWidth - view.clientWidth);
      assert.equal(overflow, 0, name);
    }
    const problems = (await panel.locator('.problem .warning').allTextContents()).join();
    assert.equal(problems, 'warning: broken-contract,warning: unknown-target');
    await page.close();
  });
}
