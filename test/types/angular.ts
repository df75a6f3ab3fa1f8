/** The functions are checked against the state map, and take signals and functions for names. */
import { Injector, signal, type Signal, type WritableSignal } from '@angular/core';
import { injectStruxState, injectStruxValue, injectTakesState } from 'strux/angular';
import { typeOf } from './type-of.js';

declare global {
  interface StruxStateMap {
    Cart: { count: number; lines: string[] };
    [row: `Row/${number}`]: { isOpen: boolean };
  }
}

declare const injector: Injector;

const cart = injectStruxState('Cart', { count: 0, lines: [], draft: '' }, { keys: ['count'] });
cart satisfies WritableSignal<object>;
typeOf(cart().lines).is<string[]>(true);
typeOf(cart().draft).is<string>(true);
cart.update((now) => ({ ...now, lines: ['fern'] }));
// @ts-expect-error -- A count is a number.
cart.update((now) => ({ ...now, count: '1' }));
const made = injectStruxState('Cart', () => ({ count: 0, lines: [] }), { injector });
typeOf(made().count).is<number>(true);
// @ts-expect-error -- No such source.
injectStruxState('Kart', { count: 0, lines: [] });
// @ts-expect-error -- A key is missing.
injectStruxState('Cart', { count: 0 });
// @ts-expect-error -- No such key.
injectStruxState('Cart', { count: 0, lines: [] }, { keys: ['total'] });

const id = signal(1);
const row = injectStruxState(() => `Row/${id()}` as const, { isOpen: false });
typeOf(row().isOpen).is<boolean>(true);

const source = signal('Cart' as const);
const count = injectStruxValue(source, () => 'count' as const, { injector });
typeOf(count).is<Signal<number | undefined>>(true);
// @ts-expect-error -- No such key.
injectStruxValue('Cart', 'total');

injectTakesState(
  { Cart: { count: (now) => typeOf(now).is<number>(true) } },
  (appState, source, diff) => typeOf(diff.count).is<number | undefined>(true),
  { name: () => `Badge/${id()}`, catchUp: true, injector },
);
injectTakesState(
  () => ({ Cart: { lines: true } }),
  (appState, source, diff) => typeOf(diff.lines).is<string[] | undefined>(true),
);
injectTakesState(
  // @ts-expect-error -- No such key.
  { Cart: { total: true } },
  () => {},
);
