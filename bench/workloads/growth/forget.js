/** In one operation each row's name is forgotten, oldest first. */
import { forget, store } from 'strux/core';
import { expectStored, numbered, publishEach, repeat, timed } from './job.js';

export function prepare(contender, { size }) {
  const names = numbered('Row/', size);

  return repeat(() => {
    publishEach(names, 1);
    expectStored(names, 1);
    const elapsed = timed(() => {
      for (const name of names) forget(name);
      // No work may be put off until the clock has stopped.
      store.getState();
    });
    expectStored([]);
    return elapsed;
  });
}
