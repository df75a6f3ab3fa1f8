import { expect } from '@open-wc/testing';
import { observe, publish, select, store, useStruxValue, wire } from 'strux/react-bridge';
import { reset } from 'strux/testing';
import { runtime } from '../../../src/core/runtime.ts';
import { allKits, kits } from '../support/kits.jsx';
import { until } from '../support/page.js';
import { render } from '../support/react.jsx';

const count = { Cart: { count: true } };

function Count() {
  return useStruxValue('Cart', 'count') ?? 'blank';
}

for (const option of ['observers', 'rules']) {
  describe(`reset with ${option}`, () => {
    it('ends observe and select, without a last call', () => {
      const heard = [];
      publish('Cart', { count: 1 });
      observe(count, () => heard.push('observe'));
      observe({}, () => heard.push('named'), { name: 'Plain' });
      select('Cart', 'count').subscribe((value) => heard.push(value));
      reset({ [option]: true });
      expect(runtime.rulesByOwner.size).to.equal(0);
      wire({ Plain: count });
      publish('Cart', { count: 2 });
      expect(heard).to.eql([1]);
    });

    it('frees their ids and abort listeners', () => {
      const { signal } = new AbortController();
      const listeners = new Set();
      signal.addEventListener = (_type, listener) => listeners.add(listener);
      signal.removeEventListener = (_type, listener) => listeners.delete(listener);
      observe(count, () => {}, { id: 'test/log', signal });
      expect([listeners.size, runtime.declarations.size]).to.eql([1, 1]);
      reset({ [option]: true });
      expect([listeners.size, runtime.declarations.size]).to.eql([0, 0]);
    });

    it('leaves the store empty though a subscriber would refill it, and blanks a hook', async () => {
      select('Cart', 'count').subscribe((value) => value ?? publish('Cart', { count: 1 }));
      const { host } = render(<Count />);
      expect(host.textContent).to.equal('1');
      reset({ [option]: true });
      expect(store.getState()).to.eql({});
      await until(() => host.textContent === 'blank');
    });
  });
}

describe('reset with observers', () => {
  it('rejects a value that is no boolean, and resets nothing', () => {
    publish('Cart', { count: 1 });
    expect(() => reset({ observers: 'yes' })).to.throw(
      TypeError,
      `reset's observers must be a boolean, but got "yes"`,
    );
    expect(store.getState()).to.eql({ Cart: { count: 1 } });
  });

  it('keeps the rules of classes and of wire, and mounted components and hooks', async () => {
    wire({ Wired: count });
    const observers = [];
    for (const kit of allKits) observers.push(await kit.place(kit.define('Wired')));
    for (const kit of kits) {
      const Type = kit.define('Own');
      Type.takesStateWhen(count);
      observers.push(await kit.place(Type));
    }
    const { host } = render(<Count />);
    reset({ observers: true });
    publish('Cart', { count: 1 });
    for (const { heard } of observers) expect(heard).to.eql([['Cart', { count: 1 }]]);
    await until(() => host.textContent === '1');
  });

  it("keeps wire's ids, and makes an ended observer's stop harmless", () => {
    const heard = [];
    const hear = (_appState, _source, diff) => heard.push(diff);
    wire({ Plain: count }, { id: 'test/wiring' });
    const stop = observe({}, hear, { id: 'test/log' });
    reset({ observers: true });
    wire({ Plain: { Cart: { total: true } } }, { id: 'test/wiring' });
    observe({}, hear, { id: 'test/log', name: 'Plain' });
    stop();
    publish('Cart', { count: 1, total: 2 });
    expect(heard).to.eql([{ total: 2 }]);
  });
});
