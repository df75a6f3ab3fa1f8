/** With all three maps, both halves of each rule are checked. */
import {
  StruxElement,
  observe,
  wire,
  type CallRule,
  type InputsOf,
  type MethodAnswerRule,
  type MethodsOf,
  type Rules,
  type WireRules,
} from 'strux';
import { injectStruxState } from 'strux/angular';
import { Component, useStruxState, useTakesState } from 'strux/react-bridge';
import { useStruxState as useVueState } from 'strux/vue';
import { typeOf } from './type-of.js';

interface Product {
  id: string;
}

declare global {
  interface StruxStateMap {
    Cart: { count: number; last: Product | null; coupon?: string };
    Catalogue: { page: number };
  }
  interface StruxEventMap {
    Catalogue: {
      viewed: Product;
      closed: void;
      add: (product: Product) => number;
      find: (product: Product | null) => Promise<number>;
      log: (product: Product) => void;
    };
  }
  interface StruxInputMap {
    Badge: { count: number; label: string; note?: string };
    Cart: {
      user: string;
      add: (product: Product) => number;
      addLater(product: Product): Promise<number>;
      save: (product: Product) => void;
      describe: (product: Product) => string;
      empty: () => void;
      move: (from: number, to: number) => void;
    };
    Analytics: {};
    [row: `Row/${string}`]: { isOpen: boolean };
  }
}

// Observers
wire({ Analytics: { Cart: { count: true, last: (now) => typeOf(now).is<Product | null>(true) } } });
wire({ Analytics: { Cart: { count: ['always', (now) => typeOf(now).is<number>(true)] } } });
wire({
  Analytics: {
    Catalogue: { add: { answer: true }, log: { answer: (item) => typeOf(item).is<Product>(true) } },
  },
});
wire({ 'Row/1': { Cart: { count: { into: 'isOpen', map: (count) => count > 0 } } } });
// @ts-expect-error -- An unknown observer.
wire({ Bagde: { Cart: { count: true } } });
// @ts-expect-error -- A source is no observer.
wire({ Catalogue: { Cart: { count: true } } });
// @ts-expect-error -- An observer is no source.
wire({ Cart: { Badge: { count: true } } });
// @ts-expect-error -- A pattern of names is checked too.
wire({ 'Row/1': { Cart: { count: { into: 'isOpen' } } } });

// into
wire({ Badge: { Cart: { count: { into: 'count' }, coupon: { into: 'note' } } } });
wire({ Badge: { Catalogue: { viewed: { into: 'label', map: (product) => product.id } } } });
// @ts-expect-error -- An unknown input.
wire({ Badge: { Cart: { count: { into: 'cuont' } } } });
// @ts-expect-error -- Another observer's input.
wire({ Analytics: { Cart: { count: { into: 'count' } } } });
// @ts-expect-error -- A method.
wire({ Cart: { Catalogue: { viewed: { into: 'save' } } } });
// @ts-expect-error -- A value that does not fit.
wire({ Badge: { Cart: { count: { into: 'label' } } } });
// @ts-expect-error -- An optional key may be undefined.
wire({ Badge: { Cart: { coupon: { into: 'label' } } } });
// @ts-expect-error -- A map whose result does not fit, though the value would.
wire({ Badge: { Cart: { count: { into: 'count', map: String } } } });
// @ts-expect-error -- Only a method's rule has `when`.
wire({ Badge: { Cart: { count: { into: 'count', when: () => true } } } });

// call
wire({
  Cart: {
    Catalogue: { viewed: { call: 'save' }, closed: { call: 'empty' }, add: { call: 'describe' } },
    Cart: {
      count: {
        call: 'empty',
        when: (now, before) =>
          typeOf([now, before] as const).is<readonly [number, number | undefined]>(true),
      },
      last: { call: 'save', when: (last) => last !== null, map: (last) => last! },
    },
  },
});
wire({ Cart: { Cart: { last: { call: 'save', when: (last) => last !== null } } } });
wire({ Cart: { Cart: { last: { call: 'save', when: (last): last is Product => !!last } } } });
// @ts-expect-error -- An unknown method.
wire({ Cart: { Catalogue: { viewed: { call: 'saev' } } } });
// @ts-expect-error -- A value.
wire({ Cart: { Cart: { coupon: { call: 'user', map: String } } } });
// @ts-expect-error -- An argument that does not fit.
wire({ Cart: { Cart: { last: { call: 'save' } } } });
// @ts-expect-error -- A validator that is no type guard narrows nothing.
wire({ Cart: { Cart: { last: { call: 'save', when: (last) => last?.id } } } });
// @ts-expect-error -- A guard for another type.
wire({ Cart: { Cart: { last: { call: 'save', when: (last) => last === null } } } });
// @ts-expect-error -- A guard does not narrow what `map` gets.
wire({ Cart: { Cart: { last: { call: 'save', when: (p) => p !== null, map: (p) => p } } } });
// @ts-expect-error -- A method gets one argument only.
wire({ Cart: { Cart: { count: { call: 'move' } } } });
// @ts-expect-error -- A rule has one verb.
wire({ Cart: { Catalogue: { add: { call: 'add', answer: 'add' } } } });

// answer
wire({ Cart: { Catalogue: { add: { answer: 'add' }, log: { answer: 'describe' } } } });
wire({ Cart: { Catalogue: { add: { answer: 'addLater', when: (product) => product.id } } } });
wire({ Cart: { Catalogue: { find: { answer: 'add', when: (product) => product !== null } } } });
wire({ Cart: { Catalogue: { find: { answer: 'add', map: (product) => product ?? { id: '' } } } } });
// @ts-expect-error -- An unknown method.
wire({ Cart: { Catalogue: { add: { answer: 'ad' } } } });
// @ts-expect-error -- A method that gives no reply.
wire({ Cart: { Catalogue: { add: { answer: 'save' } } } });
// @ts-expect-error -- A reply that does not fit.
wire({ Cart: { Catalogue: { add: { answer: 'describe' } } } });
// @ts-expect-error -- A payload that does not fit.
wire({ Cart: { Catalogue: { find: { answer: 'add' } } } });
// @ts-expect-error -- An event cannot be answered.
wire({ Cart: { Catalogue: { viewed: { answer: 'add' } } } });

// Lists
wire({
  Badge: { Cart: { count: [{ into: 'count' }, { into: 'label', map: (n) => n.toFixed() }] } },
  Cart: {
    Catalogue: { add: [{ answer: 'add' }, { call: 'save' }, { into: 'user', map: (p) => p.id }] },
  },
});
// @ts-expect-error -- Each rule of a list is checked.
wire({ Badge: { Cart: { count: [{ into: 'count' }, { into: 'label' }] } } });
// @ts-expect-error -- A list holds only rule objects.
wire({ Badge: { Cart: { count: [true, { into: 'count' }] } } });
// @ts-expect-error -- It holds no list.
wire({ Badge: { Cart: { count: [[{ into: 'count' }]] } } });

// Rules that are kept in a variable
const badgeRules: WireRules<'Badge'> = { Cart: { count: { into: 'count' } } };
const constant = { Catalogue: { add: [{ answer: 'add' }, { call: 'save' }] } } as const;
wire({ Badge: badgeRules, Cart: constant });
// @ts-expect-error -- Another observer's rules.
wire({ Cart: badgeRules });

// A class's name is not known to the compiler, so only the source's half is checked.
declare const call: CallRule<Product>;
declare const answer: MethodAnswerRule<Product>;
declare const plain: Rules;
Component.takesStateWhen(plain);
Component.takesStateWhen({ Catalogue: { viewed: call, add: [answer, call] } });
StruxElement.takesStateWhen({
  Cart: { count: { call: 'any', map: (n) => typeOf(n).is<number>(true) } },
});
// @ts-expect-error -- A rule for another value.
StruxElement.takesStateWhen({ Cart: { count: call } });
// @ts-expect-error -- An event cannot be answered.
StruxElement.takesStateWhen({ Catalogue: { viewed: answer } });
// @ts-expect-error -- With the name, the observer's half is checked too.
StruxElement.takesStateWhen({ Cart: { count: { call: 'any' } } } satisfies WireRules<'Cart'>);

// @ts-expect-error -- `observe` has no methods.
observe({ Catalogue: { viewed: { call: 'save' } } }, () => {});
// @ts-expect-error -- Nor has a hook's handler.
useTakesState({ Catalogue: { add: { answer: 'add' } } }, () => {});
// @ts-expect-error -- It takes no list either.
useTakesState({ Cart: { count: [{ into: 'count' }] } }, () => {});

// InputsOf and MethodsOf
declare const inputs: InputsOf<'Badge'>;
typeOf({ ...inputs }).is<{ count: number; label: string; note?: string }>(true);
declare const keys: [keyof InputsOf<'Cart'>, keyof MethodsOf<'Badge'>];
typeOf(keys).is<['user', never]>(true);

type Adding = Pick<MethodsOf<'Cart'>, 'add'>;
export class Cart extends StruxElement implements MethodsOf<'Cart'> {
  saved: Product[] = [];
  async add(product: Product) {
    return this.save(product);
  }
  addLater() {
    return 1;
  }
  save(product: Product) {
    return this.saved.push(product);
  }
  describe = (product: Product) => product.id;
  async empty() {}
  move() {}
}
export class Silent implements Adding {
  // @ts-expect-error -- It gives no reply.
  add(_product: Product) {}
}
export class Picky implements Adding {
  // @ts-expect-error -- It needs more than a product.
  add(product: Product & { price: number }) {
    return product.price;
  }
}

// State hooks
const [badge, setBadge] = useStruxState('Badge', { count: 0, label: '', isNew: false });
typeOf(badge.note).is<string | undefined>(true);
setBadge({ count: badge.count + 1, isNew: true });
const [cart] = useStruxState('Cart', { count: 0, last: null, user: '' }, { keys: ['count'] });
typeOf([cart.last, cart.user] as const).is<readonly [Product | null, string]>(true);
typeOf(useStruxState('Catalogue', { page: 1 })[0].page).is<number>(true);
typeOf(useVueState('Badge', { count: 0, label: '' }).note).is<string | undefined>(true);
typeOf(useVueState(() => 'Row/1' as const, { isOpen: false }).isOpen).is<boolean>(true);
typeOf(injectStruxState('Badge', { count: 0, label: '' })().note).is<string | undefined>(true);
// @ts-expect-error -- A method is no state.
console.log(cart.add);
// @ts-expect-error -- An input is missing.
useStruxState('Cart', { count: 0, last: null });
// @ts-expect-error -- An input of another type.
useVueState('Badge', { count: '', label: '' });
// @ts-expect-error -- A name of neither map.
injectStruxState('Form', {});
