/** React applies updaters again while a transition or an async action is pending. */
import { expect } from '@open-wc/testing';
import * as React from 'react';
import { Suspense, startTransition } from 'react';
import { flushSync } from 'react-dom';
import {
  Component,
  observe,
  publish,
  store,
  useStruxState,
  useStruxValue,
} from 'strux/react-bridge';
import { changes } from '../support/changes.js';
import { afterTest, nextTask, settled, until } from '../support/page.js';
import { render } from '../support/react.jsx';

const initial = { tab: 0, items: [], text: 0, reply: 0 };
const addFern = ({ items }) => ({ items: [...items, 'fern'] });

/** Each returns a cart that calls `show` with its state, and gives its setter to `expose`. */
const carts = {
  class: (show, expose) =>
    class Cart extends Component {
      state = initial;
      render() {
        expose((update) => this.setState(update));
        return show(this.state);
      }
    },
  hook: (show, expose) =>
    function Cart() {
      const [state, setState] = useStruxState('Cart', initial);
      expose(setState);
      return show(state);
    },
};

/** Each starts `set({ tab: 1 })`, which stays pending until `gate` resolves. */
const delays = {
  'a transition that suspends': (set, gate) => {
    gate.suspends = true;
    startTransition(() => set({ tab: 1 }));
  },
  ...(React.useActionState && {
    'an async action': (set, gate) =>
      startTransition(async () => {
        set({ tab: 1 });
        await gate.promise;
      }),
  }),
};

for (const [kind, defineCart] of Object.entries(carts)) {
  function start() {
    const gate = { suspends: false };
    gate.promise = new Promise((resolve) => {
      gate.open = () => resolve((gate.suspends = false));
    });
    afterTest(gate.open);
    let setState;
    const Cart = defineCart(
      ({ tab }) => {
        if (tab && gate.suspends) throw gate.promise;
        return null;
      },
      (setter) => (setState = setter),
    );
    function Parent() {
      const items = useStruxValue('Cart', 'items');
      return (
        <Suspense>
          {items?.join()}
          <Cart onDone={() => {}} />
        </Suspense>
      );
    }
    const { host, rerender } = render(<Parent />);
    const heard = [];
    observe({ Cart: { items: true } }, (_appState, _source, { items }) => heard.push(items));
    return {
      host,
      gate,
      heard,
      set: (update) => setState(update),
      again: () => rerender(<Parent />),
    };
  }

  for (const [label, delay] of Object.entries(delays)) {
    describe(`a ${kind} behind ${label}`, () => {
      it('publishes an updater’s object once, however often it renders or sets other keys', async () => {
        const { host, gate, heard, set, again } = start();
        delay(set, gate);
        await nextTask();
        flushSync(() => set(addFern));
        flushSync(() => set(({ items }) => ({ copy: [...items] })));
        const { copy } = store.getState().Cart;
        for (const text of [1, 2]) {
          again();
          flushSync(() => set({ text }));
          await nextTask();
        }
        expect([heard, changes.length, host.textContent]).to.eql([[['fern']], 4, 'fern']);
        expect(store.getState().Cart.copy).to.equal(copy);
        gate.open();
        await until(() => store.getState().Cart.tab);
        expect([changes.length, store.getState().Cart.items]).to.eql([5, ['fern']]);
      });

      it('does not loop if the reply to an updater’s object spreads the state', async () => {
        const { gate, heard, set } = start();
        observe({ Cart: { items: true } }, () =>
          set((state) => ({ ...state, reply: state.reply + 1 })),
        );
        delay(set, gate);
        flushSync(() => set(addFern));
        await until(() => store.getState().Cart.reply);
        flushSync(() => set({ text: 1 }));
        await nextTask();
        expect([heard.length, store.getState().Cart.reply]).to.eql([1, 1]);
      });

      it('publishes nothing for null', async () => {
        const { gate, set } = start();
        delay(set, gate);
        flushSync(() => set(addFern));
        flushSync(() => set(null));
        flushSync(() => set(() => null));
        await nextTask();
        expect(changes).to.have.length(1);
      });

      it('publishes nothing for a null that comes before React has tried the transition', async () => {
        const { gate, set } = start();
        delay(set, gate);
        flushSync(() => set(null));
        await settled();
        flushSync(() => set(null));
        await settled();
        flushSync(() => set(null));
        expect(changes).to.eql([]);
      });

      it('does not take keystrokes that each get a reply for a loop', async () => {
        const { gate, set } = start();
        observe({ Cart: { text: true } }, (_appState, _source, { text }) =>
          publish('Server', { text }),
        );
        observe({ Server: { text: true } }, (_appState, _source, { text }) => set({ reply: text }));
        observe({ Cart: { reply: true } }, () => {});
        delay(set, gate);
        for (let text = 1; text <= 80; text++) {
          flushSync(() => set({ text }));
          await until(() => store.getState().Cart.reply === text);
        }
        expect(store.getState().Cart).to.include({ tab: 0, text: 80, reply: 80 });
      });
    });
  }

  it(`settles when one click of a ${kind} makes a transition and an urgent update`, async () => {
    const { host, set } = start();
    flushSync(() => {
      startTransition(() => set({ tab: 1 }));
      set(addFern);
    });
    await until(() => store.getState().Cart.tab);
    await nextTask();
    expect([changes.map(({ state }) => state.tab), host.textContent]).to.eql([[0, 1], 'fern']);
  });
}

it('runs a class’s committed updater again if its props have changed', async () => {
  const never = new Promise(() => {});
  let cart;
  class Cart extends Component {
    state = { tab: 0, label: '' };
    render() {
      // oxlint-disable-next-line typescript/no-this-alias -- The test drives the instance.
      cart = this;
      if (this.state.tab) throw never;
      return this.state.label;
    }
  }
  const tree = (label) => (
    <Suspense>
      <Cart label={label} />
    </Suspense>
  );
  const { host, rerender } = render(tree('a'));
  startTransition(() => cart.setState({ tab: 1 }));
  flushSync(() => cart.setState((_state, { label }) => ({ label })));
  rerender(tree('b'));
  expect(host.textContent).to.equal('b');
});
