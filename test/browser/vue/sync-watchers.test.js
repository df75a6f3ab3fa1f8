import { expect } from '@open-wc/testing';
import { publish, store, useStruxState } from 'strux/vue';
import { watch } from 'vue';
import { settled } from '../support/page.js';
import { inScope } from '../support/vue.js';

describe('a synchronous watcher that corrects a shared value', () => {
  for (const [given, correct, corrected] of [
    [99, (n) => Math.min(n, 10), 10],
    [[1, 2, 3], (list) => (list.length > 2 ? list.slice(0, 2) : list), [1, 2]],
  ]) {
    it(`gets ${JSON.stringify(corrected)} to the store and to the other instances`, async () => {
      const create = () => inScope(() => useStruxState('A', { value: null }, { shared: true }));
      const [other, own] = [create(), create()];
      const onValue = (value) => (own.value = correct(value));
      inScope(() => watch(() => own.value, onValue, { flush: 'sync' }));
      publish('A', { value: given });
      await settled();
      expect([store.getState().A.value, own.value, other.value]).to.eql([
        corrected,
        corrected,
        corrected,
      ]);
    });
  }
});
