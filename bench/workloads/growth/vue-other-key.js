/** One operation is one mutation of a Vue state's small key, published beside a key of n rows. */
import { effectScope, nextTick } from 'vue';
import { store, useStruxState } from 'strux/vue';
import { expectEqual } from '../tally.js';

export function prepare(contender, { size }) {
  const rows = Array.from({ length: size }, (_, id) => ({ id }));
  const state = effectScope().run(() => useStruxState('Source', { rows, filter: { page: 0 } }));

  return async (operations) => {
    const start = performance.now();
    for (let index = 0; index < operations; index++) {
      state.filter.page++;
      await nextTick();
    }
    const elapsed = performance.now() - start;
    const published = store.getState().Source;
    expectEqual('stored value', published.filter.page, state.filter.page);
    expectEqual('count of stored rows', published.rows.length, size);
    return elapsed;
  };
}
