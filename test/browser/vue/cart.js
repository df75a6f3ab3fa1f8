/** A cart with state of any shape, for the tests of what Vue publishes. */
import { nextTick } from 'vue';
import { store, useStruxState } from 'strux/vue';
import { inScope } from '../support/vue.js';

export const slice = () => store.getState().Cart;
export const useCart = (initial, options) => inScope(() => useStruxState('Cart', initial, options));

/** Makes a change, and resolves to the slice once that has been published. */
export async function after(change) {
  change();
  await nextTick();
  return slice();
}
