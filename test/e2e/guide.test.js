/** The guide's own files: each step type-checks, and the finished page runs under Vite. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'vite';
import { launchChrome } from '../../scripts/chrome.mjs';
import { root } from '../../scripts/entries.mjs';
import { compile, install } from '../support/compile.js';
import { blocksUnder, guideSteps } from '../support/docs.js';

const steps = guideSteps();
const finished = steps.at(-1).files;

/** Vitest is in the integration suite, which runs the guide's test. */
function typeCheck(files) {
  const sources = Object.entries(files).filter(([name]) => /(?<!\.test)\.tsx?$/.test(name));
  const text = files['tsconfig.json'].replace(/^\/\/.*|,(?=\s*})/g, '');
  const options = { ...JSON.parse(text).compilerOptions, packages: ['zod'] };
  return compile(Object.fromEntries(sources), options);
}

test('the guide has eight steps, each of which type-checks', () => {
  assert.deepEqual(
    steps.map(({ files }) => typeCheck(files)),
    Array(8).fill(''),
  );
});

test("a misspelt key in the guide's wiring does not compile", () => {
  const wiring = finished['wiring.ts'].replace('{ lines:', '{ line:');
  assert.match(typeCheck({ ...finished, 'wiring.ts': wiring }), /Did you mean to write 'lines'/);
});

test("a misspelt observer or method in the guide's wiring does not compile", () => {
  const wiring = finished['wiring.ts'].replace('Badge:', 'Bagde:').replace('addLine', 'addLien');
  const complaints = typeCheck({ ...finished, 'wiring.ts': wiring });
  assert.match(complaints, /Bagde/);
  assert.match(complaints, /addLien/);
});

test("the first recipe compiles with the guide's types, once its event is declared", () => {
  const [{ code }] = blocksUnder('docs/recipes.md', 'State, event or request?', /tsx/);
  const files = { ...finished, 'recipe.tsx': code };
  assert.match(
    typeCheck(files),
    /^recipe.tsx.*'"added"' is not assignable .* 'DeclareThisEventOrUseRequest'.\n  Type '"added"' is not assignable to type '""'.\n$/,
  );
  const contract = finished['contracts.ts'].replace('{ add:', '{ added: z.string(), add:');
  assert.equal(typeCheck({ ...files, 'contracts.ts': contract }), '');
});

test("the guide's finished page adds, saves, clears, draws itself and reports a broken contract", async (context) => {
  const project = mkdtempSync(join(tmpdir(), 'strux-guide-'));
  install(project, ['zod']);
  for (const [name, text] of Object.entries(finished)) writeFileSync(join(project, name), text);
  const server = await createServer({
    root: project,
    configFile: false,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, fs: { allow: [project, root] } },
  });
  await server.listen();
  const browser = await launchChrome();
  context.after(async () => {
    await Promise.all([browser.close(), server.close()]);
    rmSync(project, { recursive: true });
  });
  const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'console',
    (message) => /\[strux\]/.test(message.text()) && problems.push(message.text()),
  );
  const click = (name) => page.getByRole('button', { name }).click();
  async function expectShown(...texts) {
    for (const text of texts) await page.getByText(text, { exact: true }).waitFor();
  }

  await page.goto(server.resolvedUrls.local[0]);
  await page.getByRole('tab', { name: 'Problems' }).waitFor();
  await click('Add Fern');
  await click('Add Aloe');
  await expectShown('2 in the cart', 'Cart: Fern, Aloe', 'Add Aloe ✓', 'That makes 2.');
  await expectShown('lines → owned');
  await page.getByText('answered').nth(1).waitFor();
  if (process.env.STRUX_SCREENSHOT) await page.screenshot({ path: process.env.STRUX_SCREENSHOT });

  await page.reload();
  await expectShown('2 in the cart', 'Cart: Fern, Aloe', 'Add Aloe ✓');
  await click('Empty the cart');
  await expectShown('0 in the cart', 'Cart:', 'Add Aloe');
  assert.deepEqual([await page.evaluate(() => localStorage.length), problems], [0, []]);

  // The guide's last experiment: the method returns a string.
  await page.route('**/cart.ts', async (route) => {
    const response = await route.fetch();
    const body = await response.text();
    await route.fulfill({
      response,
      body: body.replace(/return (this.state.lines.length)/, 'return String($1)'),
    });
  });
  await page.reload();
  const reported = page.waitForEvent('pageerror', ({ message }) => message.includes('addLine'));
  await click('Add Fern');
  assert.match((await reported).message, /The result of Cart.addLine breaks the contract of Cart/);
});
