/** What the growth workloads share. They call Strux themselves, since no peer runs them. */
import { publish, store } from 'strux/core';
import { expectEqual } from '../tally.js';

export const numbered = (prefix, size) =>
  Array.from({ length: size }, (_, index) => `${prefix}${index}`);

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Makes a workload's `run` from one operation, which returns the milliseconds that count. */
export function repeat(operation) {
  return async (operations) => {
    let elapsed = 0;
    for (let index = 0; index < operations; index++) elapsed += await operation();
    return elapsed;
  };
}

/** It ends by reading the store, so that no work is put off until the clock has stopped. */
export function publishEach(names, count) {
  for (const name of names) publish(name, { count });
  store.getState();
}

/** Throws unless the store holds these names, each with this count, and no other. */
export function expectStored(names, count) {
  const appState = store.getState();
  expectEqual('count of slices', Object.keys(appState).length, names.length);
  for (const name of names) expectEqual('stored value', appState[name]?.count, count);
}
