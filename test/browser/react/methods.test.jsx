import { expect } from '@open-wc/testing';
import { StrictMode, startTransition, useLayoutEffect, useState } from 'react';
import {
  emit,
  publish,
  request,
  useStruxMethods,
  useStruxState,
  useTakesState,
  wire,
} from 'strux/react-bridge';
import { settled, takeErrors, until } from '../support/page.js';
import { Boundary, muteConsoleErrors, render } from '../support/react.jsx';

describe('useStruxMethods', () => {
  it('uses the functions of the latest commit, and not those of a render that waits', async () => {
    wire({ Cart: { Shop: { add: { answer: 'add' } } } });
    const never = new Promise(() => {});
    let setVersion;
    let hasTried = false;
    function Cart() {
      const [version, set] = useState(1);
      setVersion = set;
      useStruxMethods('Cart', { add: () => version });
      if (version < 3) return version;
      hasTried = true;
      throw never;
    }
    const { host } = render(<Cart />);
    setVersion(2);
    await until(() => host.textContent === '2');
    startTransition(() => setVersion(3));
    await until(() => hasTried);
    expect(await request('Shop', 'add')).to.equal(2);
  });

  it('is offered a waiting request when a later render brings the method', async () => {
    wire({ Cart: { Shop: { add: { answer: 'add' } } } });
    const Cart = ({ add }) => useStruxMethods('Cart', { add });
    const { rerender } = render(<Cart />);
    const reply = request('Shop', 'add');
    rerender(<Cart add={() => 'added'} />);
    expect(await reply).to.equal('added');
  });

  it("hears once what a child emits as it mounts, though the name's other hooks join first", async () => {
    wire({ Cart: { Row: { ready: { call: 'note' } } } });
    const calls = [];
    function Row() {
      useLayoutEffect(() => emit('Row', 'ready', 1), []);
    }
    function Cart() {
      useStruxState('Cart', {});
      useStruxMethods('Cart', { note: (value) => calls.push(value) });
      return <Row />;
    }
    render(<Cart />);
    await settled();
    expect(calls).to.eql([1]);
  });

  it('is not reported as missing for an event between the state hook and itself', async () => {
    wire({ Cart: { Shop: { viewed: { call: 'note' } } } });
    const calls = [];
    function Cart() {
      useStruxState('Cart', {});
      useLayoutEffect(() => emit('Shop', 'viewed', 1), []);
      useStruxMethods('Cart', { note: (value) => calls.push(value) });
    }
    render(<Cart />);
    await settled();
    expect([calls, takeErrors()]).to.eql([[1], []]);
  });

  it('runs after into, even if it is written before the state hook', async () => {
    wire({ Cart: { Shop: { n: [{ call: 'double' }, { into: 'n' }] } } });
    function Cart() {
      useStruxMethods('Cart', { double: () => set(({ n }) => ({ n: n * 2 })) });
      const [{ n }, set] = useStruxState('Cart', { n: 0 });
      return n;
    }
    const { host } = render(
      <StrictMode>
        <Cart />
      </StrictMode>,
    );
    publish('Shop', { n: 4 });
    await until(() => host.textContent !== '0');
    expect(host.textContent).to.equal('8');
  });

  it('throws while rendering for a malformed method, as useTakesState does for a method rule', () => {
    muteConsoleErrors();
    const textOf = (Hook) =>
      render(
        <Boundary>
          <Hook />
        </Boundary>,
      ).host.textContent;
    expect(textOf(() => useStruxMethods('Cart', { add: 1 }))).to.match(
      /TypeError.*method add must be a function/,
    );
    expect(textOf(() => useTakesState({ Shop: { n: { call: 'add' } } }, () => {}))).to.match(
      /TypeError.*Put it in wire/,
    );
  });
});
