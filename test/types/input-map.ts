/** With only `StruxInputMap`, observers and their inputs are checked, and any source compiles. */
import { emit, publish, wire } from 'strux/core';
import { useStruxState } from 'strux/react-bridge';
import { typeOf } from './type-of.js';

declare global {
  interface StruxInputMap {
    Cart: { user: string | null; add: (id: string) => number };
  }
}

publish('Session', { user: 'ada' });
emit('Shop', 'viewed');

wire({
  Cart: {
    Session: { user: { into: 'user' }, account: { into: 'user', map: (account) => account.name } },
    Shop: { buy: { answer: 'add' }, viewed: [{ call: 'add', when: (item) => item.isNew }] },
  },
});
// @ts-expect-error -- An unknown observer.
wire({ Badge: { Session: { user: true } } });
// @ts-expect-error -- An unknown input.
wire({ Cart: { Session: { user: { into: 'name' } } } });
// @ts-expect-error -- An unknown method.
wire({ Cart: { Shop: { buy: { answer: 'buy' } } } });
// @ts-expect-error -- What `map` returns does not fit.
wire({ Cart: { Shop: { buy: { call: 'add', map: Number } } } });

const [cart] = useStruxState('Cart', { user: null, count: 0 });
typeOf(cart.user).is<string | null>(true);
typeOf(cart.count).is<number>(true);
typeOf(useStruxState('Form', { draft: '' })[0]).is<{ draft: string }>(true);
// @ts-expect-error -- An input of another type.
useStruxState('Cart', { user: 1 });
