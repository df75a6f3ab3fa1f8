import { expect } from '@open-wc/testing';
import { store } from 'strux/core';
import { nextTask, takeErrors, until } from './page.js';

/**
 * Waits for the loop guard's error, and checks that it stays the only one and all is still.
 * `besides` matches what a framework says about the same loop.
 */
export async function expectOneLoop(cycle, { besides } = {}) {
  const errors = [];
  const takeOurs = () => takeErrors().filter(({ message }) => !besides?.test(message));
  await until(() => errors.push(...takeOurs()));
  // A loop that survived would take another step within a few of React's scheduler tasks.
  for (let task = 0; task < 5; task++) await nextTask();
  const state = store.getState();
  for (let task = 0; task < 5; task++) await nextTask();
  expect(store.getState()).to.equal(state);
  expect([...errors, ...takeOurs()].map(({ message }) => message)).to.have.length(1);
  expect(errors[0].message).to.match(/^\[strux\] .*loop/);
  if (cycle instanceof RegExp) expect(errors[0].message).to.match(cycle);
  else expect(errors[0].message).to.contain(`: ${cycle}.`);
}
