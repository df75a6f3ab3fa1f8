import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { startTransition, StrictMode, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { clear, forget, publish, store } from 'strux/core';
import { persist } from 'strux/persist';
import { Component, useStruxState } from 'strux/react-bridge';
import { savedIn, seed } from '../persist/support/storage.js';
import { changes } from '../support/changes.js';
import { afterTest, nextTask, settled, takeErrors, until } from '../support/page.js';
import { hiders, render } from '../support/react.jsx';

const initial = { count: 0, note: '' };
const slice = (name = 'Cart') => store.getState()[name];
const add = ({ count }) => ({ count: count + 1 });

/** Each makes a component that shows its count, and gives `cart` its setter. */
const kinds = {
  'a hook': (cart, shared, name = 'Cart') =>
    function Cart() {
      const [state, set] = useStruxState(name, initial, { shared });
      useLayoutEffect(() => void (cart.set = set));
      return state.count;
    },
  'a class': (cart, shared, name = 'Cart') =>
    class extends Component {
      static struxName = name;
      static struxShared = shared;
      state = initial;
      componentDidMount() {
        cart.set = (update) => this.setState(update);
      }
      render() {
        return this.state.count;
      }
    },
};

/** Renders `page`, which `go` replaces by an ordinary update. */
function route(page, wrap = (element) => element) {
  const router = {};
  function Router() {
    const [shown, go] = useState(page);
    router.go = go;
    return shown;
  }
  return Object.assign(router, render(wrap(<Router />)));
}

for (const [label, define] of Object.entries(kinds)) {
  describe(`the last write of ${label}`, () => {
    function start({ shared = true, wrap } = {}) {
      const cart = {};
      const Cart = define(cart, shared);
      return { cart, Cart, router: route(<Cart />, wrap) };
    }
    const leaveWith = (router, write) => flushSync(() => (write(), router.go(null)));

    it('is saved within a microtask, though the same click navigates away', async () => {
      seed({ count: 3 });
      afterTest(persist('Cart', { keys: ['count'] }));
      const { cart, router } = start({ shared: false });
      leaveWith(router, () => cart.set({ count: 0, note: 'unshared' }));
      await Promise.resolve();
      expect(slice().count).to.equal(0);
      expect(slice().note).not.to.equal('unshared');
      await until(() => savedIn().count === 0);
    });

    it('is saved if persist stops before that microtask', () => {
      seed({ count: 3 });
      const stop = persist('Cart', { keys: ['count'] });
      const { cart, router } = start({ shared: false });
      leaveWith(router, () => cart.set({ count: 0 }));
      stop();
      expect(savedIn().count).to.equal(0);
    });

    for (const [mode, wrap] of [
      ['', undefined],
      [' under StrictMode', (element) => <StrictMode>{element}</StrictMode>],
    ]) {
      it(`is published once${mode}`, async () => {
        const { cart, router } = start({ wrap });
        leaveWith(router, () => (cart.set(add), cart.set(add)));
        await settled();
        expect(changes.map(({ state }) => state.count)).to.eql([2]);
      });
    }

    it('is published from a transition', async () => {
      const { cart, router } = start();
      startTransition(() => (cart.set(add), router.go(null)));
      await until(() => slice());
      expect(slice().count).to.equal(1);
    });

    it('keeps its place before an urgent update that has overtaken it', async () => {
      const { cart, router } = start();
      startTransition(() => cart.set(({ count }) => ({ count: count + 1, note: 'older' })));
      flushSync(() => cart.set(({ count }) => ({ count: count * 10 + 5, note: 'newer' })));
      flushSync(() => router.go(null));
      await settled();
      expect(slice()).to.eql({ count: 15, note: 'newer' });
    });

    it('builds on what another instance has written in the same batch', async () => {
      const other = {};
      const Other = define(other, true);
      render(<Other />);
      const { cart, router } = start();
      leaveWith(router, () => (cart.set(add), other.set(add)));
      await settled();
      expect(slice().count).to.equal(2);
    });

    it('gives way to a later plain write of an instance that stays, and not to an earlier one', async () => {
      const other = {};
      const Other = define(other, true);
      render(<Other />);
      const { cart, router } = start();
      leaveWith(router, () => {
        other.set({ note: 'earlier' });
        cart.set({ count: 1, note: 'last' });
        other.set({ count: 2 });
      });
      await settled();
      expect(slice()).to.eql({ count: 2, note: 'last' });
    });

    it("reaches the next page's instance before that writes", async () => {
      const { cart, router } = start();
      function Next() {
        const [{ count }, set] = useStruxState('Cart', initial, { shared: true });
        useLayoutEffect(() => set(add), []);
        return count;
      }
      flushSync(() => (cart.set(add), router.go(<Next />)));
      await settled();
      expect([router.host.textContent, slice().count]).to.eql(['2', 2]);
    });

    it('does not overwrite what is published right after the unmount', async () => {
      const { cart, router } = start();
      leaveWith(router, () => cart.set({ count: 1 }));
      publish('Cart', { count: 7 });
      await settled();
      expect(slice().count).to.equal(7);
    });

    for (const drop of [clear, forget]) {
      it(`does not outlast ${drop.name}`, async () => {
        const { cart, router } = start();
        leaveWith(router, () => cart.set(add));
        drop('Cart');
        await settled();
        expect(slice()).to.equal(undefined);
      });
    }

    it('builds on the initial state if it follows a clear', async () => {
      publish('Cart', { count: 5, note: "ada's" });
      const { cart, router } = start();
      leaveWith(router, () => (cart.set(add), clear('Cart'), cart.set(add)));
      await settled();
      expect(slice()).to.eql({ count: 1, note: '' });
    });

    it('is dropped if it is unshared, or comes after the unmount', async () => {
      const unshared = start({ shared: false });
      leaveWith(unshared.router, () => unshared.cart.set(add));
      const late = start();
      flushSync(() => late.router.go(null));
      late.cart.set(add);
      await settled();
      expect(changes).to.eql([]);
    });

    it('has its updater reported if that throws, and the other writes count', async () => {
      const { cart, router } = start();
      leaveWith(router, () => {
        cart.set(add);
        cart.set(() => {
          throw new Error('no');
        });
      });
      await settled();
      expect(takeErrors().map(({ message }) => message)).to.eql([
        '[strux] An updater of Cart threw: "no"',
      ]);
      expect(slice().count).to.equal(1);
    });

    for (const [way, createHider] of Object.entries(hiders)) {
      it(`is published once if ${way} hides the component, and does not come back with it`, async () => {
        const hider = createHider();
        const { cart, router } = start({ wrap: hider.wrap });
        flushSync(() => (startTransition(() => cart.set(add)), hider.hide()));
        await until(() => slice());
        publish('Cart', { count: 0 });
        await settled();
        hider.show();
        await settled();
        expect(router.host.textContent).to.equal('0');
        flushSync(() => cart.set({ note: 'back' }));
        expect(changes.map(({ state }) => state.count)).to.eql([1, 0, 0]);
      });
    }
  });
}

it('loses no write to a shared key and applies none twice, among mounts and unmounts', async () => {
  const step = fc.record({
    kind: fc.constantFrom(...Object.keys(kinds)),
    writes: fc.array(fc.constantFrom('urgent', 'transition'), { maxLength: 3 }),
    move: fc.constantFrom('stay', 'replace', 'remove', 'hide', 'hide and replace'),
    commit: fc.constantFrom('flushSync', 'batch', 'transition'),
  });
  const setup = fc.record({ way: fc.constantFrom(...Object.keys(hiders)), isStrict: fc.boolean() });
  let runs = 0;

  async function play({ way, isStrict }, steps) {
    const name = `Cart/${runs++}`;
    const cart = {};
    const page = (kind) => {
      const Cart = kinds[kind](cart, true, name);
      return <Cart />;
    };
    const hider = hiders[way]();
    const router = route(page('a hook'), (element) =>
      isStrict ? <StrictMode>{hider.wrap(element)}</StrictMode> : hider.wrap(element),
    );
    let total = 0;
    for (const { kind, writes, move, commit } of steps) {
      const batch = () => {
        for (const write of writes) {
          if (write === 'urgent') cart.set(add);
          else startTransition(() => cart.set(add));
        }
        if (move.endsWith('replace')) router.go(page(kind));
        if (move === 'remove') router.go(null);
      };
      total += writes.length;
      ({ flushSync, transition: startTransition, batch: (work) => work() })[commit](batch);
      if (move.startsWith('hide')) hider.hide();
      await nextTask();
      hider.show();
      await settled();
      if (move === 'remove') flushSync(() => router.go(page(kind)));
      for (let round = 0; round < 10 && router.host.textContent !== `${total}`; round++) {
        await settled();
      }
      expect([slice(name)?.count ?? 0, router.host.textContent]).to.eql([total, `${total}`]);
    }
    router.unmount();
  }

  await fc.assert(fc.asyncProperty(setup, fc.array(step, { maxLength: 6 }), play), {
    seed: 19,
    numRuns: 150,
    includeErrorInReport: true,
  });
});
