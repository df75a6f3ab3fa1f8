/** Each version of Angular renders the packed package in Node, and hydrates that page in Chrome. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, it } from 'node:test';
import { build } from 'esbuild';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { serve } from '../../support/serve.js';
import { eventually } from '../../support/shop.js';
import { open } from '../support/apps.js';
import { run } from '../support/install.js';
import { createProject } from '../support/project.js';
import { setups, useVersion } from './support/versions.js';

let project, browser;
before(async () => {
  project = await createProject('angular-server');
  browser = await launchChrome();
});
after(() => browser?.close());

async function bundle({ version, hasZone }, entry, zone, options) {
  const contents = `${hasZone ? `import '${zone}';` : ''}
    import '@angular/compiler';
    export * from '${entry}';`;
  await build({
    stdin: { contents, resolveDir: project },
    bundle: true,
    // zone.js cannot follow a native `await`, so Angular's own builder rewrites it too.
    supported: { 'async-await': !hasZone },
    plugins: [useVersion(version)],
    logLevel: 'error',
    ...options,
  });
}

async function renderOnServer(setup) {
  const outfile = join(project, 'out/server.cjs');
  await bundle(setup, './server.js', 'zone.js/node', { platform: 'node', outfile });
  const output = await run(project, process.execPath, outfile);
  return JSON.parse(output.trim().split('\n').at(-1));
}

for (const setup of setups) {
  it(`Angular ${setup.name} keeps a server's requests apart, and hydrates with live values`, async (test) => {
    const { pages, greeted, state } = await renderOnServer(setup);
    assert.deepEqual(state, { Session: { user: 'eve' }, Cart: { count: 50 } });
    assert.equal(pages[0], pages[1]);
    assert.deepEqual(greeted, []);

    const outfile = join(project, 'out/client.js');
    await bundle(setup, './client.js', 'zone.js', { format: 'esm', outfile });
    const server = await serve({ files: { '/index.html': pages[0] }, folder: project });
    test.after(() => server.close());
    const { page, problems } = await open(test, browser, server.origin);
    const logs = [];
    page.on('console', (message) => {
      if (message.type() === 'error' && !/404/.test(message.text())) problems.push(message.text());
      else logs.push(message.text());
    });
    const shown = () => page.locator('app-root').textContent();
    assert.equal(await shown(), 'count 1, heard nothing, no user');

    const button = await page.getByRole('button').elementHandle();
    await page.evaluate(async (url) => {
      window.app = await import(url);
      await window.app.started;
    }, '/out/client.js');
    await eventually(shown, 'count 6, heard ada, user ada');
    await eventually(() => logs.some((log) => log.includes('Angular hydrated 1 component')), true);

    // This is still the server's button.
    await button.click();
    await page.evaluate(() => window.app.publish('Session', { user: 'bob' }));
    await eventually(shown, 'count 7, heard bob, user bob');
    assert.deepEqual(await page.evaluate(() => window.app.store.getState().Cart), { count: 7 });
    assert.deepEqual(await page.evaluate(() => window.app.greeted), ['ada', 'bob']);
    assert.deepEqual(problems, []);
  });
}
