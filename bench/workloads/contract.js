/**
 * One operation publishes a cart in which one line is new. Its `groups` of `lines` each are otherwise
 * the objects of the last cart.
 *
 * A contender exports `check(name, key, schema)`, which returns whether it `checks` and `freezes`.
 */
import { observe, publish, store } from 'strux/core';
import * as v from 'valibot';
import { expectEqual, expectHeard, hear, takeTally } from './tally.js';

const SCHEMAS = {
  deep: v.array(v.array(v.object({ id: v.string(), count: v.number() }))),
  // It reads no line, so that the time is that of freezing.
  shallow: v.instance(Array),
};

export function prepare(contender, { groups, lines, schema, observers }) {
  let runs = 0;
  const standard = SCHEMAS[schema]['~standard'];
  const validate = (value) => (runs++, standard.validate(value));
  const { checks, freezes } = contender.check('Cart', 'groups', {
    '~standard': { ...standard, validate },
  });

  let cart = Array.from({ length: groups }, () =>
    Array.from({ length: lines }, (_, index) => ({ id: `item-${index}`, count: 0 })),
  );
  publish('Cart', { groups: cart });
  for (let index = 0; index < observers; index++) {
    observe({ Cart: { groups: true } }, (appState, source, diff) => hear(diff.groups[0][0].count));
  }

  let last = 0;
  return (operations) => {
    const first = last + 1;
    last += operations;
    runs = 0;
    const start = performance.now();
    for (let count = first; count <= last; count++) {
      // Spreading treats a frozen array and a plain one alike, where `with` may not.
      const [group, next] = [[...cart[0]], [...cart]];
      group[0] = { id: 'new', count };
      next[0] = group;
      publish('Cart', { groups: (cart = next) });
    }
    const elapsed = performance.now() - start;
    expectHeard(takeTally(), first, last, observers);
    expectEqual("count of the schema's runs", runs, checks ? operations : 0);
    expectEqual(
      'state of the new line',
      Object.isFrozen(store.getState().Cart.groups[0][0]),
      !!freezes,
    );
    return elapsed;
  };
}
