/** Each part of a contract is an entry in that part's map, whichever library its schemas come from. */
import { type } from 'arktype';
import {
  emit,
  publish,
  request,
  wire,
  type InputsOf,
  type MethodsOf,
  type StateOf,
} from 'strux/core';
import type { Contract } from 'strux/contracts';
import { useStruxState } from 'strux/react-bridge';
import * as v from 'valibot';
import { z } from 'zod';
import { typeOf } from './type-of.js';

const Product = z.object({ id: z.string() });

const Cart = {
  state: {
    count: z.number(),
    coupon: z.string().optional(),
    page: z.number().default(1),
    price: z.string().transform(Number),
  },
  events: {
    emptied: z.literal(true),
    closed: z.string().optional(),
    confirm: { payload: z.string(), reply: z.boolean() },
    ping: {},
  },
  inputs: {
    user: z.string(),
    add: { payload: Product, reply: z.number() },
    save: { payload: Product },
    total: { reply: z.number() },
  },
} satisfies Contract;

const Shop = {
  state: { page: v.pipe(v.string(), v.transform(Number)), query: v.optional(v.string()) },
  events: { buy: { payload: v.object({ id: v.string() }), reply: v.number() } },
} as const satisfies Contract;

const Badge = {
  inputs: {
    count: type('number'),
    label: type('string.numeric.parse'),
    flash: { payload: type('number | undefined') },
  },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Cart: typeof Cart;
    Shop: typeof Shop;
    Badge: typeof Badge;
    Analytics: { inputs: {} };
    [row: `Row/${string}`]: { state: { isOpen: z.ZodBoolean } };
  }
  interface StruxStateMap {
    Session: { user: string };
  }
  interface StruxEventMap {
    Session: { expired: void };
  }
  interface StruxInputMap {
    Dialog: { ask: (question: string) => boolean };
  }
}

declare function valueOf<Value>(): Value;

typeOf(valueOf<StateOf<'Cart'>>()).is<{
  count: number;
  coupon?: string;
  page?: number;
  price: string;
}>(true);
typeOf(valueOf<StateOf<'Shop'>>()).is<{ page: string; query?: string }>(true);
typeOf({ ...valueOf<InputsOf<'Badge'>>() }).is<{ count: number; label: string }>(true);
typeOf(valueOf<StruxInputMap['Badge']['flash']>()).is<(payload?: number) => void>(true);
typeOf(valueOf<StruxInputMap['Cart']>()).is<{
  user: string;
  add: (payload: { id: string }) => number;
  save: (payload: { id: string }) => void;
  total: () => number;
}>(true);
export const methods: MethodsOf<'Cart'> = {
  add: async ({ id }) => id.length,
  save() {},
  total: () => 0,
};

publish('Row/1', { isOpen: true });
publish('Session', { user: 'ada' });
useStruxState('Cart', { count: 0, price: '0', user: '' });
useStruxState('Badge', { count: 0, label: '0' });
// @ts-expect-error -- What a schema returns is not what it takes.
publish('Cart', { price: 1 });
// @ts-expect-error -- A contract without state gives no entry.
publish('Badge', {});
// @ts-expect-error -- An unknown name.
publish('Form', {});

emit('Cart', 'emptied');
emit('Cart', 'closed');
emit('Cart', 'closed', 'by the user');
emit('Session', 'expired');
typeOf(request('Cart', 'confirm', 'Sure?')).is<Promise<boolean>>(true);
typeOf(request('Cart', 'ping')).is<Promise<void>>(true);
// @ts-expect-error -- A request as an event.
emit('Cart', 'confirm', 'Sure?');
// @ts-expect-error -- A wrong payload.
void request('Shop', 'buy', { id: 1 });

wire({
  Analytics: { Cart: { emptied: true } },
  Badge: { Cart: { count: [{ into: 'count' }, { call: 'flash' }], price: { into: 'label' } } },
  Cart: { Session: { user: { into: 'user' } }, Shop: { buy: { answer: 'add' } } },
  Dialog: { Cart: { confirm: { answer: 'ask' } } },
});
// @ts-expect-error -- A contract without inputs gives no entry.
wire({ Shop: { Cart: { count: true } } });
// @ts-expect-error -- An optional key may be undefined.
wire({ Badge: { Cart: { page: { into: 'count' } } } });
// @ts-expect-error -- A method without a reply.
wire({ Cart: { Shop: { buy: { answer: 'save' } } } });

// @ts-expect-error -- A type is no schema.
export const NoSchema = { state: { count: Number } } satisfies Contract;
// @ts-expect-error -- State has no requests.
export const StateRequest = { state: { add: { payload: Product } } } satisfies Contract;
// @ts-expect-error -- An unknown field.
export const Typo = { events: { add: { paylod: Product } } } satisfies Contract;
// @ts-expect-error -- An unknown part.
export const Part = { input: { user: z.string() } } satisfies Contract;
