/** The composables are checked against the state map, and take refs and getters for names. */
import { ref } from 'vue';
import { useStruxState, useStruxValue, useTakesState } from 'strux/vue';
import { typeOf } from './type-of.js';

declare global {
  interface StruxStateMap {
    Cart: { count: number; lines: string[] };
    [row: `Row/${number}`]: { isOpen: boolean };
  }
}

const cart = useStruxState('Cart', { count: 0, lines: [], draft: ref('') }, { keys: ['count'] });
typeOf(cart.lines).is<string[]>(true);
typeOf(cart.draft).is<string>(true);
typeOf(useStruxState('Cart', () => ({ count: 0, lines: [] })).count).is<number>(true);
// @ts-expect-error -- No such source.
useStruxState('Kart', { count: 0, lines: [] });
// @ts-expect-error -- A key is missing.
useStruxState('Cart', { count: 0 });
// @ts-expect-error -- No such key.
useStruxState('Cart', { count: 0, lines: [] }, { keys: ['total'] });

const id = ref(1);
typeOf(useStruxState(() => `Row/${id.value}` as const, { isOpen: false }).isOpen).is<boolean>(true);

const count = useStruxValue(ref('Cart' as const), () => 'count' as const);
typeOf(count.value).is<number | undefined>(true);
// @ts-expect-error -- It is read-only.
count.value = 1;
// @ts-expect-error -- No such key.
useStruxValue('Cart', 'total');

useTakesState(
  { Cart: { count: (now) => typeOf(now).is<number>(true) } },
  (appState, source, diff) => typeOf(diff.count).is<number | undefined>(true),
  { name: () => `Badge/${id.value}`, catchUp: true },
);
useTakesState(
  () => ({ Cart: { lines: true } }),
  (appState, source, diff) => typeOf(diff.lines).is<string[] | undefined>(true),
);
useTakesState(
  // @ts-expect-error -- No such key.
  { Cart: { total: true } },
  () => {},
);
