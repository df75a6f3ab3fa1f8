/**
 * A contender exports `open(name)`, which saves `count` and `lines` in `localStorage`, and returns
 * `set(patch)`, `read()` and `close()`.
 */
import { nextTask } from './next-task.js';
import { expectEqual } from './tally.js';

/** A line is 50 characters of JSON. */
const linesOf = (length) =>
  Array.from({ length }, (_, index) => ({
    sku: `sku-${100_000 + index}`,
    title: 'Green tea',
    count: 1,
  }));

const OPERATIONS = {
  /** One change of a key that is not saved. */
  unsaved(cart) {
    let other = 0;
    return (operations) => {
      const start = performance.now();
      for (let index = 0; index < operations; index++) cart.set({ other: ++other });
      const elapsed = performance.now() - start;
      expectEqual('stored value', cart.read().other, other);
      return elapsed;
    };
  },

  /** 1,000 changes of `count` in one task, until they are saved. */
  burst(cart, reopen) {
    let count = 0;
    return async (operations) => {
      const start = performance.now();
      for (let index = 0; index < operations; index++) {
        for (let change = 0; change < 1000; change++) cart.set({ count: ++count });
        await nextTask();
      }
      const elapsed = performance.now() - start;
      cart = reopen();
      expectEqual('saved value', cart.read().count, count);
      return elapsed;
    };
  },

  /** Reading all that is saved. */
  load(cart, reopen) {
    const { length } = cart.read().lines;
    return (operations) => {
      const start = performance.now();
      for (let index = 0; index < operations; index++) cart = reopen();
      const elapsed = performance.now() - start;
      expectEqual('count of lines', cart.read().lines.length, length);
      return elapsed;
    };
  },
};

export function prepare(contender, { operation, lines }) {
  // The pages of a row may share an origin.
  const name = `Cart/${Math.random()}`;
  let cart = contender.open(name);
  cart.set({ count: 0, lines: linesOf(lines) });
  return OPERATIONS[operation](cart, () => {
    cart.close();
    return (cart = contender.open(name));
  });
}
