/** Next's App Router, built and served with the packed package and the recipe in the docs. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { blocksOf } from '../support/docs.js';
import { click, expectHeard, open } from './support/apps.js';
import { createProject, runTool, startTool } from './support/project.js';

describe("Next's App Router", () => {
  let project, browser, build;

  before(async () => {
    project = await createProject('next');
    const [recipe] = blocksOf('docs/recipes.md', /^jsx$/);
    writeFileSync(join(project, 'app/wiring.jsx'), recipe.code);
    // Turbopack reads nothing outside its root, and the project's dependencies are further up.
    const config = { turbopack: { root } };
    writeFileSync(join(project, 'next.config.mjs'), `export default ${JSON.stringify(config)};`);
    build = await runTool(project, 'next', 'build');
    assert.equal(build.status, 0, build.output);
    browser = await launchChrome();
  });

  after(async () => {
    await browser?.close();
    rmSync(project, { recursive: true });
  });

  /** Starts the server for one test. `stop` resolves to all that it had from Strux. */
  async function serve(test) {
    const server = startTool(project, 'next', 'start', '--hostname=127.0.0.1', '--port=0');
    async function stop() {
      server.child.kill();
      await server.closed;
      return server.output.match(/\[strux\].*/g) ?? [];
    }
    test.after(stop);
    const ended = server.closed.then(() => true);
    while (!server.output.includes('Ready')) {
      assert.notEqual(
        await Promise.race([once(server.child.stdout, 'data'), ended]),
        true,
        server.output,
      );
    }
    return { origin: /http:\/\/127\.0\.0\.1:\d+/.exec(server.output)[0], stop };
  }

  it('delivers in the browser with the recipe, and warns nowhere', async (test) => {
    const { origin, stop } = await serve(test);
    const { page, problems } = await open(test, browser, origin);
    await expectHeard(page, 'badge', [1]);
    await click(page, 'cart');
    await expectHeard(page, 'badge', [1, 2]);
    await page.close();
    assert.deepEqual([...problems, ...(await stop())], []);
    assert.doesNotMatch(build.output, /\[strux\]/);
  });

  it('lets a route handler wire its own observer, without a warning', async (test) => {
    const { origin, stop } = await serve(test);
    assert.deepEqual(await (await fetch(`${origin}/api`, { method: 'POST' })).json(), [1]);
    assert.deepEqual(await stop(), []);
  });

  it('warns once when a server component wires, through whichever entry', async (test) => {
    const { origin, stop } = await serve(test);
    for (let visit = 0; visit < 2; visit++) {
      assert.match(await (await fetch(`${origin}/wrong`)).text(), /<output>1<\/output>/);
    }
    const warnings = await stop();
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /"Total" never reach the browser.*'use client'/);
  });
});
