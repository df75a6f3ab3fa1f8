import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { serve } from '../support/serve.js';
import { eventually, shopOn, watchProblems } from '../support/shop.js';

// It runs in a copy of the project, because one test edits the demo.
const project = mkdtempSync(join(tmpdir(), 'strux-demo-'));
for (const name of ['demo', 'dist', 'scripts', 'package.json', 'vite.config.ts']) {
  cpSync(join(root, name), join(project, name), { recursive: true });
}
symlinkSync(join(root, 'node_modules'), join(project, 'node_modules'), 'junction');

const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const [command, ...args] = scripts.start.split(' ');
const withPort = (PORT) => ({ cwd: project, env: { ...process.env, PORT } });

const squatter = await serve();
const takenPort = new URL(squatter.origin).port;
const server = spawn(command, args, { ...withPort(takenPort), stdio: ['ignore', 'pipe', 'pipe'] });
const exited = once(server, 'exit');
let errors = '';
server.stderr.on('data', (text) => (errors += text));

after(async () => {
  server.kill();
  await Promise.all([exited, squatter.close()]);
  rmSync(project, { recursive: true });
});

const [greeting] = await Promise.race([
  once(createInterface(server.stdout), 'line'),
  exited.then(() => [errors]),
]);
const url = /http:\S+/.exec(greeting)?.[0] ?? assert.fail(`No address in: ${greeting}`);

test('npm start prints a loopback address, with a free port if its own is taken', () => {
  assert.equal(new URL(url).hostname, '127.0.0.1');
  assert.notEqual(new URL(url).port, takenPort);
  assert.equal(errors, '');
});

test('that address serves a working shop and checkout', async (context) => {
  const browser = await launchChrome();
  context.after(() => browser.close());
  const page = await browser.newPage();
  const problems = watchProblems(page);
  const shop = shopOn(page);

  await page.goto(url);
  await shop.add('Aloe');
  await shop.button('One Aloe more').click();
  await shop.shows({ inCart: ['Aloe', '2 in cart'], checkout: ['€19.00', '€4.90', '€23.90'] });
  assert.deepEqual(problems, []);
});

test('a visit by the name localhost goes on to the origin that the checkout accepts', async () => {
  const headers = { host: `localhost:${new URL(url).port}` };
  const [response] = await once(get(url, { headers }), 'response');
  response.resume();
  assert.deepEqual([response.statusCode, response.headers.location], [307, url]);
});

test("the shop's origin serves neither the project's files nor the checkout's", async () => {
  for (const path of ['package.json', 'demo/cart/cart.ts', 'checkout.js']) {
    assert.equal((await fetch(url + path)).status, 404, path);
  }
});

test('a broken edit shows its error, and the mended one is served', async () => {
  const serves = async (text) => (await (await fetch(`${url}cart.js`)).text()).includes(text);

  writeFileSync(join(project, 'demo/cart/main.ts'), "import './missing.js';");
  await eventually(() => serves('missing.js'), true);
  writeFileSync(join(project, 'demo/cart/missing.ts'), "document.title = 'Edited';");
  await eventually(() => serves('Edited'), true);
});

test('a PORT that is no port is refused by name', () => {
  const { status, stderr } = spawnSync(command, args, withPort('eighty'));
  assert.equal(status, 1);
  assert.match(String(stderr), /PORT has to be a whole number .* "eighty"/);
});
