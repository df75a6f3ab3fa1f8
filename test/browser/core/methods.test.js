import { expect } from '@open-wc/testing';
import {
  StruxElement,
  emit,
  exposeMethods,
  forget,
  observe,
  publish,
  request,
  store,
  wire,
} from 'strux';
import { callMethod, reset, setInputs } from 'strux/testing';
import { connect } from '../support/lit.js';
import { container, takeErrors } from '../support/page.js';

describe('exposeMethods', () => {
  let calls;
  const note = (value) => calls.push(value);
  beforeEach(() => {
    calls = [];
    wire({ Cart: { Shop: { viewed: { call: 'note' }, add: { answer: 'add' } } } });
  });

  it('lets several callers give methods to one name, each until it stops', async () => {
    const stop = exposeMethods('Cart', { note });
    exposeMethods('Cart', { note: (value) => note(-value), add: () => 'added' });
    emit('Shop', 'viewed', 1);
    stop();
    emit('Shop', 'viewed', 2);
    expect(calls).to.eql([1, -1, -2]);
    expect(await request('Shop', 'add')).to.equal('added');
  });

  it('ends with its signal, with a later call that has its id, and with reset', () => {
    const controller = new AbortController();
    exposeMethods('Cart', { note: () => note('aborted') }, { signal: controller.signal });
    exposeMethods('Cart', { note: () => note('never') }, { signal: AbortSignal.abort() });
    exposeMethods('Cart', { note: () => note('old') }, { id: 'cart' });
    exposeMethods('Cart', { note: () => note('new') }, { id: 'cart' });
    controller.abort();
    emit('Shop', 'viewed');
    reset({ observers: true });
    emit('Shop', 'viewed');
    expect(calls).to.eql(['new']);
  });

  it('takes an instance, and calls its methods on it', async () => {
    class Service {
      total = 1;
      add(n) {
        return (this.total += n);
      }
    }
    exposeMethods('Cart', new Service());
    expect(await request('Shop', 'add', 2)).to.equal(3);
  });

  it('calls no further method once one has stopped its observer', () => {
    wire({ Cart: { Shop: { viewed: [{ call: 'stop' }, { call: 'note' }] } } });
    const stop = exposeMethods('Cart', { note, stop: () => stop() });
    emit('Shop', 'viewed');
    expect(calls).to.eql([]);
  });

  it("comes before the name's handler, though it joined later, and leaves other names in place", () => {
    wire({ Cart: { Shop: { n: { call: 'note' }, m: true } } });
    observe({}, () => note('handler'), { name: 'Cart' });
    observe({ Shop: { m: true } }, () => note('other'));
    exposeMethods('Cart', { note });
    publish('Shop', { n: 1, m: 1 });
    expect(calls).to.eql([1, 'other', 'handler']);
  });

  it("catches up before the name's handler, when the rules come late", () => {
    publish('Shop', { n: 1, m: 1 });
    observe({}, () => note('handler'), { name: 'Cart' });
    exposeMethods('Cart', { note });
    wire({ Cart: { Shop: { n: { call: 'note' }, m: true } } }, { catchUp: true });
    expect(calls).to.eql([1, 'handler']);
  });

  it('delivers what a method has emitted before it throws under callMethod', async () => {
    const add = () => {
      emit('Shop', 'viewed', 'failed');
      throw new Error('Sold out');
    };
    exposeMethods('Cart', { note, add });
    await callMethod('Cart', 'add').catch(() => {});
    expect(calls).to.eql(['failed']);
  });

  it('does not swallow a request that is meant for a handler', async () => {
    wire({ Cart: { Shop: { add: { answer: true } } } });
    exposeMethods('Cart', { add: () => 'method' });
    observe({}, () => 'handler', { name: 'Cart' });
    expect(await request('Shop', 'add')).to.equal('handler');
  });

  it('is not called if map throws, which is reported, or fails the request', async () => {
    const map = () => JSON.parse('{');
    wire({ Cart: { Shop: { viewed: { call: 'note', map }, add: { answer: 'note', map } } } });
    exposeMethods('Cart', { note });
    emit('Shop', 'viewed');
    expect(takeErrors()[0].message).to.include("Cart's rule for Shop.viewed threw");
    expect(await request('Shop', 'add').catch(({ code }) => code)).to.equal('failed');
    expect(calls).to.eql([]);
  });

  it('gets true from callMethod for no argument, and its error is the rejection', async () => {
    const error = new Error('Sold out');
    const add = () => {
      throw error;
    };
    exposeMethods('Cart', { note, add });
    await callMethod('Cart', 'note');
    expect(calls).to.eql([true]);
    expect(await callMethod('Cart', 'add').catch((thrown) => thrown)).to.equal(error);
  });
});

describe("a class's methods", () => {
  for (const name of ['remove', 'click', 'title', 'toString', 'constructor', '__proto__']) {
    it(`leave out the ${name} that every element has`, async () => {
      class Cart extends StruxElement {
        static struxName = 'Cart';
      }
      Cart.takesStateWhen({ Shop: { viewed: { call: name } } });
      const cart = await connect(Cart);
      emit('Shop', 'viewed');
      expect(cart.isConnected).to.equal(true);
      expect(takeErrors()[0].message).to.include(`Cart has no method "${name}"`);
    });
  }

  it('include fields, and those of a base class', async () => {
    const calls = [];
    class Base extends StruxElement {
      remove(value) {
        calls.push(['remove', value]);
      }
    }
    class Cart extends Base {
      static struxName = 'Cart';
      click = (value) => calls.push(['click', value]);
    }
    Cart.takesStateWhen({ Shop: { viewed: [{ call: 'remove' }, { call: 'click' }] } });
    await connect(Cart);
    emit('Shop', 'viewed', 1);
    expect(calls).to.eql([
      ['remove', 1],
      ['click', 1],
    ]);
  });
});

describe('an element that has yet to update', () => {
  function append(statics) {
    class Counter extends StruxElement {
      static struxName = 'Counter';
      static properties = { count: { state: true }, step: { state: true } };
      constructor() {
        super();
        Object.assign(this, { count: 0, step: 1 });
      }
      add() {
        this.count += this.step;
      }
      componentTakesState() {
        this.add();
      }
    }
    const tag = `early-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
    customElements.define(tag, Object.assign(Counter, statics));
    return container().appendChild(document.createElement(tag));
  }

  for (const [label, add] of [
    ['method', { call: 'add' }],
    ['handler', true],
  ]) {
    it(`has the shared values when its ${label} runs`, async () => {
      wire({ Counter: { Shop: { add } } });
      publish('Counter', { count: 5 });
      const counter = append({ struxShared: true });
      emit('Shop', 'add');
      await counter.updateComplete;
      expect(store.getState().Counter.count).to.equal(6);
    });
  }

  it('has what into sets when its method runs, and publishes what the method sets', async () => {
    wire({ Counter: { Shop: { step: [{ into: 'step' }, { call: 'add' }] } } });
    const counter = append();
    publish('Shop', { step: 3 });
    await counter.updateComplete;
    expect(store.getState().Counter).to.eql({ count: 3, step: 3 });
  });
});

it('setInputs gives an observer without state the values as a diff', () => {
  const diffs = [];
  observe({}, (_appState, _source, diff) => diffs.push(diff), { name: 'Badge' });
  setInputs('Badge', { count: 3 });
  expect(diffs).to.eql([{ count: 3 }]);
});

describe('a rule that is overridden while its source is forgotten', () => {
  const cases = {
    'a call, by another call': [{ call: 'note' }, { call: 'other' }],
    'a call, by a plain rule': [{ call: 'note' }, () => false],
    'a plain rule, by a call': [true, { call: 'other' }],
  };
  for (const [label, [rule, later]] of Object.entries(cases)) {
    it(`starts over when it returns: ${label}`, () => {
      const calls = [];
      exposeMethods('Cart', { note: (n) => calls.push(n), other() {} });
      observe({}, (_appState, _source, { n }) => calls.push(n), { name: 'Cart' });
      wire({ Cart: { Shop: { n: rule } } }, { catchUp: true });
      publish('Shop', { n: 1 });
      const takeBack = wire({ Cart: { Shop: { n: later } } });
      forget('Shop');
      publish('Shop', { n: 1 });
      takeBack();
      expect(calls).to.eql([1, 1]);
    });
  }
});

it('has each call of a list catch up from the value that it has seen itself', () => {
  const calls = [];
  const when = (...values) => calls.push(values);
  exposeMethods('Cart', { first() {}, second() {} });
  const takeBack = wire({ Cart: { Shop: { n: { call: 'first' } } } }, { catchUp: true });
  publish('Shop', { n: 1 });
  takeBack();
  publish('Shop', { n: 2 });
  const n = ['first', 'second'].map((call) => ({ call, when }));
  wire({ Cart: { Shop: { n } } }, { catchUp: true });
  expect(calls).to.eql([
    [2, 1],
    [2, undefined],
  ]);
});
