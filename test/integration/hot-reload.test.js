/** Vite's dev server, with the packed package, while a wiring file is edited. */
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { createServer } from 'vite';
import { launchChrome } from '../../scripts/chrome.mjs';
import { open } from './support/apps.js';
import { createProject } from './support/project.js';

describe("Vite's hot reload", () => {
  let project, browser;

  before(async () => {
    project = await createProject('vite');
    browser = await launchChrome();
  });

  after(async () => {
    await browser?.close();
    rmSync(project, { recursive: true });
  });

  function writeWiring(version, keys, hasIds) {
    const options = (id) => JSON.stringify(hasIds ? { id } : {});
    writeFileSync(
      join(project, 'wiring.js'),
      `import { observe, wire } from 'strux/core';
      wire({ Badge: { Cart: ${JSON.stringify(keys)} } }, ${options('shop/wiring')});
      observe({ Cart: { count: true } }, () => heard.push('${version} log'), ${options('shop/log')});
      window.versions = [...(window.versions ?? []), '${version}'];`,
    );
  }

  /** Deletes the rule for `total` while the page is open, and returns who then hears a change. */
  async function heardAfterEdit(test, hasIds) {
    writeWiring('old', { count: true, total: true }, hasIds);
    const server = await createServer({
      root: project,
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    test.after(() => server.close());
    await server.listen();
    const connected = new Promise((resolve) => server.ws.on('connection', resolve));
    const { page, problems } = await open(test, browser, server.resolvedUrls.local[0]);
    await Promise.all([connected, page.waitForFunction(() => window.publish)]);

    writeWiring('new', { count: true }, hasIds);
    // A reload of the whole page would have lost the first.
    await page.waitForFunction(() => window.versions?.join() === 'old,new');
    await page.evaluate(() => window.publish('Cart', { count: 1, total: 5 }));
    assert.deepEqual(problems, []);
    return page.evaluate(() => window.heard);
  }

  it('leaves no deleted rule and no old handler of calls that have an id', async (test) => {
    assert.deepEqual(await heardAfterEdit(test, true), [['Badge', { count: 1 }], 'new log']);
  });

  it('leaves both behind without one', async (test) => {
    assert.deepEqual(await heardAfterEdit(test, false), [
      'old log',
      ['Badge', { count: 1, total: 5 }],
      'new log',
    ]);
  });
});
