/** The demo's wiring against the teams' contracts, as a shell's CI would check it: with no browser. */
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/entries.mjs';
import { bundle } from '../support/bundle.js';
import { install } from '../support/compile.js';

/** A copy of the demo. `edits` has a `[before, after]` for each file that a team has changed. */
function copyDemo(context, edits) {
  const folder = mkdtempSync(join(tmpdir(), 'strux-demo-'));
  context.after(() => rmSync(folder, { recursive: true }));
  cpSync(join(root, 'demo'), folder, { recursive: true });
  install(folder, ['zod']);
  for (const [file, [before, after]] of Object.entries(edits)) {
    const text = readFileSync(join(folder, file), 'utf8');
    assert.ok(text.includes(before), `${file} has no "${before}"`);
    writeFileSync(join(folder, file), text.replace(before, after));
  }
  return folder;
}

/** Runs the wiring and the contracts of the shell or the frame, and returns what Strux reports. */
async function check(context, host, edits = {}) {
  const folder = copyDemo(context, edits);
  // Node 20 cannot import TypeScript, so this is bundled first.
  const input = await bundle(`
    import { onError } from 'strux/core';
    onError(({ message }) => console.log(message));
    await import(${JSON.stringify(join(folder, host, 'wiring.ts'))});
    await import(${JSON.stringify(join(folder, host, 'contracts.ts'))});`);
  // In a shared process, an earlier test's contract would still list the key that this one renames.
  const output = execFileSync(process.execPath, ['--input-type=module'], {
    input,
    encoding: 'utf8',
  });
  return output.split('\n').filter(Boolean);
}

for (const host of ['shell', 'frame']) {
  test(`the ${host}'s wiring keeps every contract`, async (context) => {
    assert.deepEqual(await check(context, host), []);
  });
}

test('a source that renames a key is reported, with the rule that needs the key', async (context) => {
  const edits = { 'shipping/contract.ts': ['cost:', 'costs:'] };
  assert.deepEqual(await check(context, 'frame', edits), [
    `[strux] Checkout's rule for Shipping.cost names "cost", which is not in the contract of Shipping. The closest is "costs".`,
  ]);
});

test('an observer that renames a method is reported, with the rule that calls it', async (context) => {
  const edits = { 'cart/contract.ts': ['removePaid:', 'removeLines:'] };
  assert.deepEqual(await check(context, 'shell', edits), [
    `[strux] Cart's rule for Checkout.order names "removePaid", which is not in the contract of Cart. The closest is "removeLines".`,
  ]);
});

test('the compiler points at each rule whose source or observer has changed a type', (context) => {
  const folder = copyDemo(context, {
    'catalogue/contract.ts': ['viewed: Product', 'viewed: z.string()'],
    'care/contract.ts': ['lines: z.array(Line)', 'lines: z.array(z.string())'],
    'checkout/contract.ts': ['subtotal: Cents', 'subtotal: z.string()'],
    'tsconfig.json': [', "../vite.config.ts"', ''],
  });
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  const blamed = [...stdout.matchAll(/^(\w+\/wiring\.ts)\((\d+),/gm)].map(([, file, line]) =>
    readFileSync(join(folder, file), 'utf8').split('\n')[line - 1].trim(),
  );
  assert.deepEqual(blamed, [
    "Cart: { lines: { into: 'lines' }, subtotal: { into: 'subtotal' } },",
    "CarePlan: { Cart: { lines: { into: 'lines' } } },",
    "Recent: { Catalogue: { viewed: { call: 'remember' } } },",
  ]);
});
