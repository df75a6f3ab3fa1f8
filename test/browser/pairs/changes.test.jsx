import { expect } from '@open-wc/testing';
import { forget, observe, publish, store, wire } from 'strux/core';
import { itIf } from '../support/it-if.js';
import { allKits } from '../support/kits.jsx';

for (const kit of allKits) {
  describe(`what counts as a change of ${kit.label}`, () => {
    /** Returns the list of `[now, before]` that a rule for the key is asked about. */
    function watch(source, key, options) {
      const asked = [];
      observe({ [source]: { [key]: (...args) => asked.push(args) } }, () => {}, options);
      return asked;
    }
    const catchUp = { catchUp: true };
    const itIfNamed = (...test) => itIf(!kit.ignoresEqualValues, ...test);

    /** Leaves `count: 3` in the slice, and returns a new instance that has `count: 0`. */
    async function remount(options) {
      const Cart = kit.define('Cart', { state: { count: 0, note: undefined }, ...options });
      const first = await kit.place(Cart);
      await first.set({ count: 3, note: 'gift' });
      first.leave();
      return kit.place(Cart);
    }

    itIfNamed(
      "is a key that a remounted instance sets to its initial value, against the slice's",
      async () => {
        const asked = watch('Cart', 'count');
        const cart = await remount();
        await cart.set({ count: 0 });
        await cart.set({ count: 0 });
        expect(asked).to.eql([
          [3, 0],
          [0, 3],
        ]);
      },
    );

    itIfNamed('is such a key from an updater, anywhere in the batch', async () => {
      const cart = await remount();
      const asked = watch('Cart', 'count');
      cart.setState(() => ({ count: 0 }));
      await cart.set({ total: 1 });
      expect(asked).to.eql([[0, 3]]);
    });

    itIfNamed(
      'is a key that publish has overwritten, when the instance sets it again',
      async () => {
        const cart = await kit.place(kit.define('Cart', { state: { count: 0 } }));
        await cart.set({ count: 1 });
        publish('Cart', { count: 2 });
        const asked = watch('Cart', 'count');
        await cart.set({ count: 1 });
        expect(asked).to.eql([[1, 2]]);
      },
    );

    it("keeps the instance's own old value where that differs", async () => {
      const cart = await remount();
      const asked = watch('Cart', 'count');
      await cart.set({ count: 3 });
      expect(asked).to.eql([[3, 0]]);
    });

    it('is initial state that replaces a value, even with undefined', async () => {
      const asked = watch('Cart', 'note');
      await (await remount({ struxPublishInitial: true })).set(null);
      expect(asked).to.eql([
        ['gift', undefined],
        [undefined, 'gift'],
      ]);
    });

    it('is a key that was not named only to a rule that catches up', async () => {
      const cart = await remount();
      const [plain, catching] = [watch('Cart', 'count'), watch('Cart', 'count', catchUp)];
      await cart.set({ total: 1 });
      await cart.set({ total: 2 });
      expect(plain).to.eql([]);
      expect(catching).to.eql([
        [3, undefined],
        [0, 3],
      ]);
    });

    it('is the same to an early and a late observer that catch up', async () => {
      const early = watch('Cart', 'count', catchUp);
      const cart = await kit.place(kit.define('Cart', { state: { count: 0 } }));
      await cart.set({ total: 1 });
      expect([early, watch('Cart', 'count', catchUp)]).to.eql(Array(2).fill([[0, undefined]]));
    });

    it('is every key under a new name, to a rule that catches up', async () => {
      const asked = watch('Row/2', 'label', catchUp);
      const row = await kit.place(kit.define('Row'), 'Row/1');
      await row.set({ label: 'fern' });
      row.rename('Row/2');
      await row.set({ open: true });
      expect(asked).to.eql([['fern', undefined]]);
    });

    itIfNamed('is every key after forget, to a rule that catches up', async () => {
      const cart = await kit.place(kit.define('Cart', { state: { count: 0 } }));
      await cart.set({ count: 3 });
      const [plain, catching] = [watch('Cart', 'count'), watch('Cart', 'count', catchUp)];
      forget('Cart');
      await cart.set({ count: 3 });
      expect([plain, catching]).to.eql([[], Array(2).fill([3, undefined])]);
    });

    itIfNamed("goes by each instance's own values alone while a name has several", async () => {
      const Cart = kit.define('Cart', { state: { count: 0 } });
      const [first, second] = [await kit.place(Cart), await kit.place(Cart)];
      await first.set({ count: 3 });
      const [plain, catching] = [watch('Cart', 'count'), watch('Cart', 'count', catchUp)];
      await second.set({ count: 0 });
      expect([plain, catching, store.getState().Cart]).to.eql([[], [[3, undefined]], { count: 0 }]);

      second.leave();
      await first.set({ count: 3 });
      expect(plain).to.eql([[3, 0]]);
    });

    itIfNamed('does not count an observer of the same name as an instance', async () => {
      wire({ Cart: { User: { name: true } } });
      observe({}, () => {}, { name: 'Cart' });
      const cart = await remount();
      const asked = watch('Cart', 'count');
      await cart.set({ count: 0 });
      expect(asked).to.eql([[0, 3]]);
    });
  });
}
