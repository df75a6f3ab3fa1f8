/** Two Angular applications on one page, from one bundle or each with its own Angular and Strux. */
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { launchChrome } from '../../../scripts/chrome.mjs';
import { serve } from '../../support/serve.js';
import { eventually } from '../../support/shop.js';
import { open } from '../support/apps.js';
import { createProject } from '../support/project.js';
import { setups, useVersion } from './support/versions.js';

let browser, server;

before(async () => {
  const project = await createProject('angular-apps');
  for (const version of new Set(setups.map((setup) => setup.version))) {
    await build({
      absWorkingDir: project,
      entryPoints: { app: './app.js', zone: 'zone.js' },
      outdir: String(version),
      bundle: true,
      minify: true,
      format: 'esm',
      plugins: [useVersion(version)],
      logLevel: 'error',
    });
  }
  server = await serve({ folder: project });
  browser = await launchChrome();
});

after(() => Promise.all([browser?.close(), server?.close()]));

async function openApps(test, apps, isApart) {
  const { page, problems } = await open(test, browser, server.origin);
  page.on('console', (message) => {
    const text = message.text();
    // NG0914 tells a zoneless application that the page has zone.js, which here is the other's.
    if (message.type() === 'error' || /NG0(?!914)/.test(text)) problems.push(text);
  });

  const start = (own) =>
    page.evaluate(
      async ({ names, version, hasZone, copy }) => {
        if (hasZone && !window.Zone) await import(`/${version}/zone.js`);
        const bundle = await import(`/${version}/app.js?${copy}`);
        window[names.own] = await bundle.start(names, hasZone);
      },
      { ...apps[own], names: { own, other: own === 'A' ? 'B' : 'A' }, copy: isApart ? own : '' },
    );
  // Angular's compiler is a global, so A must have been compiled before B's bundle replaces it.
  await start('A');
  await start('B');

  return {
    page,
    problems,
    start,
    click: (name) => page.getByRole('button', { name }).click(),
    shows: (title, text) => eventually(() => page.getByTitle(title).textContent(), text),
  };
}

// The setup two further on gives each mix of zone.js and zoneless, in different versions.
const pages = setups.flatMap((A, at) => [
  { apps: { A, B: A }, isApart: false },
  { apps: { A, B: setups[(at + 2) % setups.length] }, isApart: true },
]);

for (const { apps, isApart } of pages) {
  describe(`Angular ${apps.A.name} ${isApart ? `beside ${apps.B.name}` : 'twice'}`, () => {
    it('hears and answers both ways, also after one has started anew', async (test) => {
      const { page, problems, start, click, shows } = await openApps(test, apps, isApart);
      await click('A adds');
      await shows('B shows', 'value 1, heard 1, total 1');
      await click('B adds');
      await shows('A shows', 'value 1, heard 1, total 2');
      await click('B asks');
      await shows('B reply', 'A greets B');

      const ended = await page.evaluateHandle(() => (window.B.ref.destroy(), window.B.team));
      await click('A adds');
      await click('A asks');
      await start('B');
      await shows('A reply', 'B greets A');
      await shows('B shows', 'value 2, heard , total 3');
      await click('A adds');
      await shows('B shows', 'value 3, heard 3, total 4');
      await click('B adds');
      await shows('A shows', 'value 2, heard 1,2, total 5');
      assert.deepEqual(await ended.evaluate((team) => team.heard), [1]);
      assert.deepEqual(problems, []);
    });

    it('stops and names a loop between them, and takes steady input for none', async (test) => {
      const { page, problems, shows } = await openApps(test, apps, isApart);
      const last = await page.evaluate(async () => {
        const { port1, port2 } = new MessageChannel();
        let to = 0;
        while (window.A.team.pointerRuns < 130 || window.B.team.pointerRuns < 130) {
          window.A.move(++to);
          window.B.move(to);
          await new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(null)));
        }
        return String(to);
      });
      await shows('A pointer', last);
      await shows('B pointer', last);
      assert.deepEqual(problems, []);

      await page.evaluate(() => window.A.team.patch({ ball: 1000 }));

      await eventually(() => problems, ['[strux] Stopped a loop: A → B → A. Add a validator.']);
      // The first change and 100 steps are delivered. B's answer to the last is not.
      const balls = () => [window.A, window.B].map(({ team }) => team.state().ball);
      assert.deepEqual(await page.evaluate(balls), [900, 899]);
    });
  });
}
