import { expect } from '@open-wc/testing';
import { forget, store, wire } from 'strux/core';
import { itIf } from '../support/it-if.js';
import { kits, pairs } from '../support/kits.jsx';
import { takeErrors } from '../support/page.js';

for (const [from, to] of pairs) {
  describe(`rules, ${from.label} → ${to.label}`, () => {
    async function setUp(keys, sourceOptions = { state: { count: 0, total: 0 } }, takes) {
      const Cart = from.define('Cart', sourceOptions);
      const Badge = to.define('Badge', { takes });
      const remove = Badge.takesStateWhen({ Cart: keys });
      return { Cart, Badge, remove, cart: await from.place(Cart), badge: await to.place(Badge) };
    }

    it('passes exactly the app state, the source name and the keys that passed', async () => {
      const calls = [];
      const { cart } = await setUp({ count: true }, undefined, (...args) => calls.push(args));
      await cart.set({ count: 1, total: 5 });
      expect(calls).to.eql([[{ Cart: { count: 1, total: 5 } }, 'Cart', { count: 1 }]]);
      expect(calls[0][0]).to.equal(store.getState());
    });

    it('makes no call when no watched key changed, counting from the initial state', async () => {
      const { cart, badge } = await setUp({ count: true });
      expect(store.getState()).to.eql({});
      await cart.set({ count: 0, total: 5 });
      expect(badge.heard).to.eql([]);
      expect(store.getState().Cart).to.eql({ count: 0, total: 5 });
    });

    it('compares by identity', async () => {
      const items = [1];
      const { cart, badge } = await setUp({ items: true }, { state: { items } });
      await cart.set({ items });
      await cart.set({ items: [1] });
      expect(badge.heard).to.eql([['Cart', { items: [1] }]]);
    });

    for (const form of ['bare', 'paired with "change"']) {
      it(`asks a validator (${form}) only on a change, with the new and the old value`, async () => {
        const asked = [];
        const validator = (...args) => (asked.push(args), args[0] > 1 ? 'truthy' : 0);
        const { cart, badge } = await setUp({
          count: form === 'bare' ? validator : ['change', validator],
        });
        for (const count of [1, 1, 2]) await cart.set({ count });
        expect(asked).to.eql([
          [1, 0],
          [2, 1],
        ]);
        expect(badge.heard).to.eql([['Cart', { count: 2 }]]);
      });
    }

    it('checks an "always" rule on every publish', async () => {
      const { cart, badge } = await setUp({
        count: ['always', true],
        total: ['always', (now, before) => now === before],
      });
      await cart.set({ other: 1 });
      await cart.set({ total: 1 });
      expect(badge.heard).to.eql([
        ['Cart', { count: 0, total: 0 }],
        ['Cart', { count: 0 }],
      ]);
    });

    it('never fires for a key that the source lacks, even one that objects inherit', async () => {
      const always = ['always', true];
      const { cart, badge } = await setUp({ missing: always, constructor: always, toString: true });
      await cart.set({ count: 1 });
      expect(badge.heard).to.eql([]);
    });

    it('hears a source that has no initial state', async () => {
      const { cart, badge } = await setUp({ count: (_now, before) => before === undefined }, {});
      await cart.set({ count: 1 });
      expect(badge.heard).to.eql([['Cart', { count: 1 }]]);
    });

    it('makes one change of the setState calls in one batch', async () => {
      const { cart, badge } = await setUp({ count: ['always', true], total: true });
      cart.setState({ count: 1 });
      cart.setState(({ count }) => ({ count: count + 1 }));
      await cart.set({ total: 3 });
      expect(badge.heard).to.eql([['Cart', { count: 2, total: 3 }]]);
    });

    itIf(
      kits.includes(from),
      'runs every setState callback after the publish, with the instance as this',
      async () => {
        const { cart, badge } = await setUp({ count: true });
        const seen = [];
        function callback() {
          seen.push([this === cart, store.getState().Cart?.count, badge.heard.length]);
        }
        cart.setState({ count: 1 }, callback);
        cart.setState(null, callback);
        await cart.set({ count: 2 });
        expect(seen).to.eql([
          [true, 2, 1],
          [true, 2, 1],
        ]);
      },
    );

    it('publishes nothing for null, or for an updater that returns it', async () => {
      const { cart } = await setUp({ count: ['always', true] });
      await cart.set(null);
      await cart.set(() => null);
      expect(store.getState()).to.eql({});
    });

    it('publishes initial state on request, with undefined as the old values', async () => {
      const asked = [];
      const Badge = to.define('Badge');
      Badge.takesStateWhen({ Cart: { count: (...args) => asked.push(args) } });
      const badge = await to.place(Badge);
      const cart = await from.place(
        from.define('Cart', { state: { count: 0 }, struxPublishInitial: true }),
      );
      await cart.set({ count: 1 });
      expect(asked).to.eql([
        [0, undefined],
        [1, 0],
      ]);
      expect(badge.heard).to.have.length(2);
    });

    it('lets only struxKeys leave, and nothing with an empty list', async () => {
      const { cart, badge } = await setUp(
        { count: true, secret: true },
        { state: { count: 0 }, struxKeys: ['count', 'absent'] },
      );
      const quiet = await from.place(
        from.define('Quiet', { struxKeys: [], struxPublishInitial: true }),
      );
      await cart.set({ count: 1, secret: 'x' });
      await quiet.set({ count: 1 });
      expect(store.getState()).to.eql({ Cart: { count: 1 } });
      expect(badge.heard).to.eql([['Cart', { count: 1 }]]);
    });

    it('gives each instance of a name its own old values, and the slice to the last', async () => {
      const asked = [];
      const { Cart, cart } = await setUp({ count: (...args) => asked.push(args) });
      const other = await from.place(Cart);
      await cart.set({ count: 5, onlyFirst: true });
      await other.set({ count: 5 });
      await cart.set({ count: 6 });
      await other.set({ total: 1 });
      expect(asked).to.eql([
        [5, 0],
        [5, 0],
        [6, 5],
      ]);
      expect(store.getState().Cart).to.eql({ count: 5, total: 1 });
    });

    it('keeps a slice after its component has left, until it is forgotten', async () => {
      const { cart, badge } = await setUp({ count: ['always', true] });
      await cart.set({ count: 1 });
      cart.leave();
      expect(store.getState().Cart.count).to.equal(1);
      forget('Cart');
      expect(store.getState()).to.eql({});
      expect(badge.heard).to.have.length(1);
    });

    it('calls every live instance, and none that has left or came later', async () => {
      const { Badge, cart, badge } = await setUp({ count: true });
      const second = await to.place(Badge);
      await cart.set({ count: 1 });
      badge.leave();
      const late = await to.place(Badge);
      await cart.set({ count: 2 });
      const counts = [badge, second, late].map(({ heard }) => heard.map(([, diff]) => diff.count));
      expect(counts).to.eql([[1], [1, 2], [2]]);
    });

    it('adds rules up, lets the latest win, and restores the earlier one', async () => {
      const { Badge, cart, badge, remove } = await setUp({ count: true });
      Badge.takesStateWhen({ Cart: { total: true } });
      const restore = Badge.takesStateWhen({ Cart: { count: () => false } });
      await cart.set({ count: 1, total: 1 });
      restore();
      restore();
      await cart.set({ count: 2, total: 2 });
      remove();
      await cart.set({ count: 3, total: 3 });
      expect(badge.heard.map(([, diff]) => diff)).to.eql([
        { total: 1 },
        { count: 2, total: 2 },
        { total: 3 },
      ]);
    });

    itIf(
      kits.includes(to),
      "ranks a name's rules over a subclass's, and those over its ancestor's",
      async () => {
        const Base = to.define('Base');
        class Sub extends Base {
          static struxName = 'Sub';
        }
        wire({ Sub: { Cart: { c: true } } });
        Sub.takesStateWhen({ Cart: { b: () => false, c: () => false, d: true } });
        Base.takesStateWhen({ Cart: { a: true, b: true, c: () => false } });
        const [base, sub] = [await to.place(Base), await to.place(Sub)];
        await (await from.place(from.define('Cart'))).set({ a: 1, b: 1, c: 1, d: 1 });
        expect(sub.heard).to.eql([['Cart', { a: 1, c: 1, d: 1 }]]);
        expect(base.heard).to.eql([['Cart', { a: 1, b: 1 }]]);
      },
    );

    itIf(kits.includes(to), 'keeps class rules with the class, whatever its name', async () => {
      const { cart, Badge } = await setUp({ count: true });
      const namesake = await to.place(to.define('Badge'));
      const renamed = await to.place(Badge, 'Other');
      await cart.set({ count: 1 });
      expect([namesake.heard.length, renamed.heard.length]).to.eql([0, 1]);
    });

    it('publishes and wires under instance names', async () => {
      wire({ 'header/Badge': { ['__proto__']: { count: true } } });
      const Badge = to.define('Badge');
      const [named, plain] = [await to.place(Badge, 'header/Badge'), await to.place(Badge)];
      await (await from.place(from.define('Cart'), '__proto__')).set({ count: 1 });
      expect(named.heard).to.eql([['__proto__', { count: 1 }]]);
      expect(plain.heard).to.eql([]);
      expect(Object.keys(store.getState())).to.eql(['__proto__']);
    });

    it('delivers once when a wiring file is evaluated three times', async () => {
      const Badge = to.define('Badge');
      const [cart, badge] = [await from.place(from.define('Cart')), await to.place(Badge)];
      await cart.set({ count: 1, total: 1 });
      for (let round = 0; round < 3; round++) {
        Badge.takesStateWhen({ Cart: { count: ['always', true] } }, { catchUp: true });
        wire({ Badge: { Cart: { count: ['always', true] } } }, { catchUp: true });
      }
      await cart.set({ count: 2 });
      expect(badge.heard).to.eql([
        ['Cart', { count: 1 }],
        ['Cart', { count: 2 }],
      ]);
    });

    itIf(kits.includes(to), 'needs no componentTakesState', async () => {
      const { Badge, cart, badge } = await setUp({ count: true });
      delete Badge.prototype.componentTakesState;
      await cart.set({ count: 1 });
      expect(badge.heard).to.eql([]);
      expect(takeErrors()).to.eql([]);
    });

    it('reports a handler that throws, and leaves the source and other observers alone', async () => {
      const failure = new Error('boom');
      const { Badge, cart, badge } = await setUp({ count: true }, undefined, () => {
        throw failure;
      });
      const second = await to.place(Badge);
      await cart.set({ count: 1 });
      await cart.set({ count: 2 });
      expect([badge.heard.length, second.heard.length]).to.eql([2, 2]);
      const errors = takeErrors();
      expect(errors.map(({ cause }) => cause)).to.eql(Array(4).fill(failure));
      expect(errors[0].message).to.match(/^\[strux\] Badge.*Cart.*boom/);
    });

    const steps = ['wiring loads', 'source speaks', 'observer joins'];
    const orders = steps.flatMap((first) => {
      const [second, third] = steps.filter((step) => step !== first);
      return [
        [first, second, third],
        [first, third, second],
      ];
    });
    for (const order of orders) {
      it(`ends in the same state with one delivery when ${order.join(', ')}`, async () => {
        const Badge = to.define('Badge', {
          takes(_appState, _source, diff) {
            this.relayed = this.set({ shown: diff.count });
          },
        });
        let badge;
        const run = {
          'wiring loads': () => wire({ Badge: { Cart: { count: true } } }, { catchUp: true }),
          'source speaks': async () => (await from.place(from.define('Cart'))).set({ count: 3 }),
          'observer joins': async () => (badge = await to.place(Badge)),
        };
        for (const step of order) await run[step]();
        await badge.relayed;
        expect(badge.heard).to.eql([['Cart', { count: 3 }]]);
        expect(store.getState()).to.eql({ Cart: { count: 3 }, Badge: { shown: 3 } });
      });
    }
  });
}
