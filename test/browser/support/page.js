/** What every browser test shares: a clean page, and no error or warning that goes unnoticed. */
import { expect } from '@open-wc/testing';
import { reset } from 'strux/testing';

const cleanups = [];
const errors = [];
const warnings = [];

/** Runs `cleanup` when the current test ends. */
export function afterTest(cleanup) {
  cleanups.push(cleanup);
}

/** Returns the errors that went to `reportError`. A test that leaves some untaken fails. */
export function takeErrors() {
  return errors.splice(0);
}

/** Returns what Strux printed with `console.warn`. A test that leaves some untaken fails. */
export function takeWarnings() {
  return warnings.splice(0);
}

/** Resolves in a later task, so after all microtasks that are pending or follow from them. */
export function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Waits until `condition` returns something truthy, and returns that. */
export async function until(condition) {
  const deadline = performance.now() + 20_000;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (performance.now() > deadline) throw new Error(`Never became true: ${String(condition)}`);
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** A connected element that is removed when the test ends. */
export function container() {
  const element = document.body.appendChild(document.createElement('div'));
  afterTest(() => element.remove());
  return element;
}

// Mocha fails the running test on an error event, so errors are taken before they become one.
window.reportError = (error) => errors.push(error);

const { warn } = console;
console.warn = (...args) => {
  if (String(args[0]).startsWith('[strux]')) warnings.push(args[0]);
  else warn(...args);
};

afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  await nextTask();
  reset({ rules: true });
  const unexpected = [
    ...takeErrors().map((error) => String(error?.stack ?? error)),
    ...takeWarnings(),
  ];
  expect(unexpected, `Unexpected: ${unexpected.join('\n')}`).to.eql([]);
});

/** Resolves once the updates that are under way, and those that they set off, have been committed. */
export async function settled() {
  // React renders in a task of its own, and each round of replies takes another.
  for (let task = 0; task < 6; task++) await nextTask();
}
