/** Works the two apps in fixtures/apps as a user would. */
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';

export const fixtures = fileURLToPath(new URL('../fixtures', import.meta.url));

export const APP_FILES = { lit: 'lit-app.ts', react: 'react-app.tsx' };

/** Opens `url` for one test. `problems` collects the page's uncaught errors and Strux's warnings. */
export async function open(test, browser, url) {
  const page = await browser.newPage();
  test.after(() => page.close());
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (message.text().includes('[strux]')) problems.push(message.text());
  });
  await page.goto(url);
  return { page, problems };
}

/** Adds one to the count that an app publishes. */
export function click(page, app) {
  return page.getByRole('button', { name: app, exact: true }).click();
}

/** Waits until an app shows exactly these deliveries, which are all since it was mounted. */
export async function expectHeard(page, app, counts) {
  const output = page.getByLabel(`${app} heard`);
  const expected = counts.join();
  // After a timeout the assertion shows what the app heard instead.
  await output
    .filter({ hasText: new RegExp(`^${expected}$`) })
    .waitFor({ state: 'attached' })
    .catch(() => undefined);
  assert.equal(await output.textContent(), expected);
}

/** Has each of two newly mounted apps speak once. */
export async function expectExchange(page) {
  await click(page, 'lit');
  await expectHeard(page, 'react', [1]);
  await click(page, 'react');
  await expectHeard(page, 'lit', [1]);
}
