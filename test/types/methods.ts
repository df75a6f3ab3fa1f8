/** The functions that give methods, call them and set inputs are checked against the input map. */
import { signal } from '@angular/core';
import { injectStruxMethods } from 'strux/angular';
import { exposeMethods, type InputsOf, type MethodsOf } from 'strux/core';
import { useStruxMethods } from 'strux/react-bridge';
import { callMethod, setInputs } from 'strux/testing';
import { useStruxMethods as useVueMethods } from 'strux/vue';
import { typeOf } from './type-of.js';

declare global {
  interface StruxInputMap {
    Badge: { count: number; label: string };
    Cart: { add: (id: string) => number; empty: () => void; save(id?: string): Promise<boolean> };
    [row: `Row/${string}`]: { open: () => void };
  }
}

declare const all: MethodsOf<'Cart'>;
exposeMethods('Cart', all, { id: 'cart/methods', signal: new AbortController().signal })();
exposeMethods('Cart', { add: (id) => (typeOf(id).is<string>(true), 1) });
exposeMethods('Cart', { add: async (id) => id.length, empty: () => 1, save: () => true });
// @ts-expect-error -- An unknown name.
exposeMethods('Kart', {});
// @ts-expect-error -- An unknown method.
exposeMethods('Cart', { remove() {} });
// @ts-expect-error -- Also of a name that has no method.
exposeMethods('Badge', { count: () => 1 });
// @ts-expect-error -- A method that forgets to reply.
exposeMethods('Cart', { add() {} });
// @ts-expect-error -- A promise of another reply.
exposeMethods('Cart', { add: async (id) => id });
// @ts-expect-error -- Another parameter.
exposeMethods('Cart', { add: (id: number) => id });

useStruxMethods('Cart', { add: (id) => id.length });
useVueMethods('Cart', { add: (id) => id.length });
useVueMethods(() => 'Row/1' as const, { open() {} });
injectStruxMethods('Cart', { add: (id) => id.length });
injectStruxMethods(signal('Row/1' as const), { open() {} });
// @ts-expect-error -- Another reply.
useStruxMethods('Cart', { add: (id) => id });
// @ts-expect-error -- An unknown name.
useVueMethods('Kart', {});
// @ts-expect-error -- Another name's method.
injectStruxMethods('Cart', { open() {} });

declare const inputs: InputsOf<'Badge'>;
setInputs('Badge', inputs);
setInputs('Badge', { count: 3 });
// @ts-expect-error -- An unknown name.
setInputs('Bagde', { count: 3 });
// @ts-expect-error -- An unknown input.
setInputs('Badge', { total: 3 });
// @ts-expect-error -- Another type.
setInputs('Badge', { count: '3' });
// @ts-expect-error -- A method.
setInputs('Cart', { empty() {} });

typeOf(callMethod('Cart', 'add', 'fern')).is<Promise<number>>(true);
typeOf(callMethod('Cart', 'save')).is<Promise<boolean>>(true);
typeOf(callMethod('Row/1', 'open')).is<Promise<void>>(true);
// @ts-expect-error -- An unknown method.
void callMethod('Cart', 'remove', 'fern');
// @ts-expect-error -- A value.
void callMethod('Badge', 'count');
// @ts-expect-error -- A missing argument.
void callMethod('Cart', 'add');
// @ts-expect-error -- Another argument.
void callMethod('Cart', 'add', 1);
