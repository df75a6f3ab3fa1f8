import { expect } from '@open-wc/testing';
import { StrictMode, Suspense, startTransition, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import {
  forget,
  publish,
  store,
  useStruxState,
  useStruxValue,
  useTakesState,
  wire,
} from 'strux/react-bridge';
import { changes, states } from '../support/changes.js';
import { runtime } from '../../../src/core/runtime.ts';
import { lit } from '../support/kits.jsx';
import { nextTask, until } from '../support/page.js';
import { Boundary, hiders, muteConsoleErrors, render } from '../support/react.jsx';

const count = { Cart: { count: true } };
const strict = (element) => <StrictMode>{element}</StrictMode>;

/** Renders a hook under StrictMode. `hook.current` is what the last commit returned. */
function renderHook(useHook, props, wrap = (element) => element) {
  const hook = {};
  function Probe(props) {
    const result = useHook(props);
    useLayoutEffect(() => void (hook.current = result));
    return null;
  }
  const { rerender, unmount } = render(strict(wrap(<Probe {...props} />)));
  hook.rerender = (next) => rerender(strict(wrap(<Probe {...next} />)));
  hook.unmount = unmount;
  hook.set = (update) => new Promise((resolve) => hook.current[1](update, resolve));
  return hook;
}

describe('useStruxState', () => {
  it('merges a batch into one change, from the initial state, with a stable setter', async () => {
    const hook = renderHook(() => useStruxState('Cart', () => ({ count: 0, total: 0 })));
    const [, setState] = hook.current;
    expect(changes).to.eql([]);
    setState({ count: 1 });
    await hook.set(({ count }) => ({ count: count + 1 }));
    expect(hook.current).to.eql([{ count: 2, total: 0 }, setState]);
    expect(changes).to.eql([
      { source: 'Cart', state: { count: 2, total: 0 }, previous: { count: 0, total: 0 } },
    ]);
  });

  it('publishes an equal value, but not null or a plain render', async () => {
    const hook = renderHook(() => useStruxState('Cart', { count: 0 }));
    await hook.set({ count: 0 });
    hook.current[1](null);
    await hook.set(() => null);
    hook.rerender();
    expect(states()).to.eql([{ count: 0 }]);
  });

  it('limits keys, and follows a new name', async () => {
    const hook = renderHook(
      ({ name }) => useStruxState(name, { count: 0, secret: 1 }, { keys: ['count'] }),
      { name: 'First' },
    );
    await hook.set({ count: 1 });
    hook.rerender({ name: 'Second' });
    await hook.set({ count: 2 });
    expect(store.getState()).to.eql({ First: { count: 1 }, Second: { count: 2 } });
  });

  it('publishes initial state once, to a parent that is still mounting', () => {
    const heard = [];
    function Cart() {
      useStruxState('Cart', { count: 0 }, { publishInitial: true });
      return null;
    }
    function Parent() {
      useTakesState(count, (_appState, _source, diff) => heard.push(diff));
      return <Cart />;
    }
    render(strict(<Parent />));
    expect(changes).to.eql([{ source: 'Cart', state: { count: 0 }, previous: {} }]);
    expect(heard).to.eql([{ count: 0 }]);
  });

  it('publishes a transition only when it commits, and runs each callback once', async () => {
    let release;
    let pending = new Promise((resolve) => (release = resolve));
    let hasSuspended = false;
    let calls = 0;
    const hook = renderHook(
      () => {
        const result = useStruxState('Cart', { count: 0 });
        if (!result[0].count || !pending) return result;
        hasSuspended = true;
        throw pending;
      },
      {},
      (element) => <Suspense>{element}</Suspense>,
    );
    startTransition(() => hook.current[1]({ count: 1 }));
    await until(() => hasSuspended);
    flushSync(() => hook.current[1]({ urgent: true }, () => calls++));
    pending = release();
    await until(() => changes.length === 2);
    expect(states()).to.eql([
      { count: 0, urgent: true },
      { count: 1, urgent: true },
    ]);
    expect(calls).to.equal(1);
  });

  it('rejects a bad patch at the call', () => {
    const hook = renderHook(() => useStruxState('Cart', {}));
    expect(() => hook.current[1](5)).to.throw(TypeError, /Cart.*but got 5/);
  });
});

describe('useTakesState', () => {
  let heard;
  const handler = (_appState, _source, diff) => heard.push(diff);
  beforeEach(() => void (heard = []));

  it('uses the latest closures without subscribing again', () => {
    const hook = renderHook(
      ({ limit }) =>
        useTakesState({ Cart: { count: (now) => now > limit } }, () => heard.push(limit)),
      { limit: 0 },
    );
    const declared = () => [...runtime.rulesBySource.get('Cart')];
    const [rule] = declared();
    publish('Cart', { count: 1 });
    hook.rerender({ limit: 5 });
    publish('Cart', { count: 2 });
    publish('Cart', { count: 6 });
    expect(heard).to.eql([0, 5]);
    expect(declared()).to.have.ordered.members([rule]);
    hook.unmount();
    expect([runtime.rulesBySource.size, runtime.members.size]).to.eql([0, 0]);
  });

  it('follows new rules and a new name, catching up only on what is new', () => {
    wire({ Named: { Cart: { tax: true } } });
    publish('Cart', { count: 1, total: 1, old: 1 });
    const hook = renderHook(
      ({ keys, name }) => useTakesState({ Cart: keys }, handler, { name, catchUp: true }),
      {
        keys: { count: true, old: true },
      },
    );
    hook.rerender({ keys: { count: true, total: true }, name: 'Named' });
    publish('Cart', { old: 2, tax: 2 });
    expect(heard).to.eql([{ count: 1, old: 1 }, { total: 1 }, { tax: 2 }]);
  });

  it('does not use the closures of a render that never commits', async () => {
    let hasSuspended = false;
    const hook = renderHook(
      () => {
        const [label, setLabel] = useState('committed');
        useTakesState(count, () => heard.push(label));
        if (label === 'committed') return setLabel;
        hasSuspended = true;
        throw new Promise(() => {});
      },
      {},
      (element) => <Suspense>{element}</Suspense>,
    );
    startTransition(() => hook.current('abandoned'));
    await until(() => hasSuspended);
    publish('Cart', { count: 1 });
    expect(heard).to.eql(['committed']);
  });

  for (const [label, createHider] of Object.entries(hiders)) {
    it(`gets what it missed once after ${label} hid it`, () => {
      const { wrap, hide, show } = createHider();
      renderHook(() => useTakesState(count, handler, { catchUp: true }), {}, wrap);
      hide();
      publish('Cart', { count: 1 });
      publish('Cart', { count: 2 });
      expect(heard).to.eql([]);
      show();
      expect(heard).to.eql([{ count: 2 }]);
    });
  }
});

describe('useStruxValue', () => {
  it('is undefined until published, and renders once for its key and for no other', async () => {
    const rendered = [];
    function Badge() {
      rendered.push(useStruxValue('Cart', 'count'));
      return null;
    }
    render(<Badge />);
    for (const patch of [
      { total: 1 },
      { count: 1 },
      { total: 2 },
      { count: 1 },
      { count: NaN },
      { total: 3 },
    ]) {
      flushSync(() => publish('Cart', patch));
    }
    flushSync(() => publish('Other', { count: 5 }));
    flushSync(() => forget('Other'));
    flushSync(() => forget('Cart'));
    await nextTask();
    expect(rendered).to.eql([undefined, 1, NaN, undefined]);
  });

  it('starts from the store, follows new arguments, and leaves nothing behind', () => {
    publish('Cart', { count: 1, total: 2 });
    const hook = renderHook(({ name }) => useStruxValue('Cart', name), { name: 'count' });
    const values = [hook.current];
    for (const name of ['total', 'constructor'])
      values.push((hook.rerender({ name }), hook.current));
    expect(values).to.eql([1, 2, undefined]);
    hook.unmount();
    expect([runtime.rulesBySource.size, runtime.members.size]).to.eql([0, 0]);
  });

  it('sees a change made between its render and its subscription', async () => {
    const hook = renderHook(() => {
      useLayoutEffect(() => publish('Cart', { count: 1 }), []);
      return useStruxValue('Cart', 'count');
    });
    await until(() => hook.current === 1);
  });

  it('follows the slice when instances share a name', async () => {
    const Cart = lit.define('Cart', { state: { count: 0 } });
    const [first, second] = [await lit.place(Cart), await lit.place(Cart)];
    const hook = renderHook(() => useStruxValue('Cart', 'count'));
    await first.set({ count: 1 });
    await until(() => hook.current === 1);
    await second.set({ total: 1 });
    await until(() => hook.current === 0);
  });

  it('loses its value when another instance replaces the slice without that key', async () => {
    const Form = lit.define('Form');
    const hook = renderHook(() => useStruxValue('Form', 'error'));
    await (await lit.place(Form)).set({ error: 'bad' });
    await until(() => hook.current === 'bad');
    await (await lit.place(Form)).set({ text: 'good' });
    await until(() => hook.current === undefined);
  });

  for (const [label, createHider] of Object.entries(hiders)) {
    it(`is up to date after ${label} hid it`, async () => {
      const { wrap, hide, show } = createHider();
      const hook = renderHook(() => useStruxValue('Cart', 'count'), {}, wrap);
      hide();
      await nextTask();
      publish('Cart', { count: 1 });
      show();
      await until(() => hook.current === 1);
    });
  }
});

describe('bad arguments to a hook', () => {
  const cases = [
    [() => useStruxState('', {}), /name must be a non-empty string/],
    [() => useStruxState('Cart', 0), /initial state must be an object, but got 0/],
    [() => useStruxState('Cart', {}, { keys: 'count' }), /keys must be an array/],
    [() => useTakesState({ Cart: { count: 1 } }, () => {}), /Cart\.count must be/],
    [() => useTakesState(count), /handler must be a function/],
    [() => useStruxValue('Cart'), /key of Cart must be a non-empty string/],
  ];
  for (const [Probe, message] of cases) {
    it(`throw ${message} while rendering`, () => {
      muteConsoleErrors();
      const { host } = render(
        <Boundary>
          <Probe />
        </Boundary>,
      );
      expect(host.textContent)
        .to.match(/^TypeError/)
        .and.match(message);
    });
  }
});
