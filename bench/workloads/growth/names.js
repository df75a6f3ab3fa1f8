/** In one operation each row publishes under a name that the store lacks. */
import { reset } from 'strux/testing';
import { expectStored, numbered, publishEach, repeat, timed } from './job.js';

export function prepare(contender, { size }) {
  const names = numbered('Row/', size);
  let value = 0;

  return repeat(() => {
    reset();
    const elapsed = timed(() => publishEach(names, ++value));
    expectStored(names, value);
    return elapsed;
  });
}
