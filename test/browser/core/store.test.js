import { expect } from '@open-wc/testing';
import { forget, observe, publish, select, store } from 'strux/core';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, nextTask, takeErrors } from '../support/page.js';

describe('the store', () => {
  it('merges a patch into its slice at once, and never changes a state it handed out', () => {
    const patch = { count: 1, total: 2 };
    publish('Cart', patch);
    const first = store.getState();
    patch.count = 9;
    publish('Cart', { total: 3 });
    publish('User', { name: 'ada' });
    expect(first).to.eql({ Cart: { count: 1, total: 2 } });
    expect(store.getState()).to.eql({ Cart: { count: 1, total: 3 }, User: { name: 'ada' } });
  });

  it('ignores other actions, and notifies subscribers until they unsubscribe', () => {
    const seen = [];
    const unsubscribe = store.subscribe(() => seen.push(store.getState()));
    publish('Cart', { count: 1 });
    store.dispatch({ type: 'Cart', appState: {} });
    unsubscribe();
    publish('Cart', { count: 2 });
    expect(seen).to.have.length(2);
    expect(seen[1]).to.equal(seen[0]);
  });

  for (const name of ['__proto__', 'constructor', 'toString', 'checkout/Cart', '0', 'a"b']) {
    it(`takes ${name} as an ordinary name and key`, () => {
      const heard = [];
      observe({ [name]: { other: true, [name]: true } }, (_appState, _source, diff) =>
        heard.push(diff),
      );
      publish(name, { [name]: { polluted: 1 } });
      publish('Cart', { count: 1 });
      publish('Cart', { count: 2 });
      publish(name, { other: 1, [name]: 2 });
      const state = store.getState();
      expect(Object.keys(state)).to.have.members([name, 'Cart']);
      expect(heard.map((diff) => Object.getOwnPropertyDescriptor(diff, name).value)).to.eql([
        { polluted: 1 },
        2,
      ]);
      for (const object of [state, state[name], ...heard]) {
        expect(Object.getPrototypeOf(object)).to.equal(Object.prototype);
      }
      forget(name);
      expect(Object.keys(store.getState())).to.eql(['Cart']);
    });
  }

  it('forgets a slice without running a rule, and then has no old values', () => {
    const asked = [];
    observe({ Cart: { count: ['always', (...args) => asked.push(args)] } }, () => {});
    publish('Cart', { count: 1 });
    const before = store.getState();
    forget('Unknown');
    expect(store.getState()).to.equal(before);
    forget('Cart');
    publish('Cart', { count: 1 });
    expect(before).to.eql({ Cart: { count: 1 } });
    expect(asked).to.eql([
      [1, undefined],
      [1, undefined],
    ]);
  });

  it('isolates a subscriber that throws', () => {
    const failure = new Error('boom');
    const log = [];
    afterTest(
      store.subscribe(() => {
        throw failure;
      }),
    );
    afterTest(store.subscribe(() => log.push('subscriber')));
    observe({ Cart: { count: true } }, () => log.push('observer'));
    publish('Cart', { count: 1 });
    store.dispatch({ type: 'other' });
    expect(log).to.eql(['subscriber', 'observer', 'subscriber']);
    const errors = takeErrors();
    expect(errors.map(({ cause }) => cause)).to.eql([failure, failure]);
    expect(errors[0].message).to.match(/subscriber.*Cart.*boom/);
  });

  it('delivers what a subscriber publishes after the change that it heard of', () => {
    const log = [];
    const unsubscribe = store.subscribe(() => (unsubscribe(), publish('Echo', { count: 1 })));
    observe({ Cart: { count: true }, Echo: { count: true } }, (appState, source) =>
      log.push([source, Object.keys(appState)]),
    );
    publish('Cart', { count: 1 });
    expect(log).to.eql([
      ['Cart', ['Cart']],
      ['Echo', ['Cart', 'Echo']],
    ]);
  });
});

describe("the store's Redux methods", () => {
  it("ignore a user's action that happens to be called strux", () => {
    publish('Cart', { count: 1 });
    const before = store.getState();
    let calls = 0;
    afterTest(store.subscribe(() => calls++));
    for (const appState of [undefined, null, 5, [], { Cart: 5 }]) {
      const action = { type: 'strux', appState };
      expect(store.dispatch(action)).to.equal(action);
    }
    expect(store.getState()).to.equal(before);
    expect(calls).to.equal(5);
  });

  it("replace the state for protocol 1's action, which only followers hear of", () => {
    const heard = [];
    publish('Cart', { count: 1 });
    publish('User', { name: 'ada' });
    observe({ Cart: { count: true } }, () => heard.push('handler'));
    select('Cart', 'count').subscribe((value) => heard.push(value));
    store.dispatch({ type: 'strux', appState: { Cart: { count: 2 } } });
    expect([heard, store.getState()]).to.eql([[1, 2], { Cart: { count: 2 } }]);
  });

  it('refuse a new reducer, and an action that is none', () => {
    expect(() => store.replaceReducer(() => ({}))).to.throw(
      TypeError,
      /reducer cannot be replaced/,
    );
    expect(() => store.dispatch(undefined)).to.throw(/plain objects/);
    publish('Cart', { count: 1 });
    expect(store.getState()).to.eql({ Cart: { count: 1 } });
  });

  it('report an async subscriber that rejects', async () => {
    afterTest(store.subscribe(() => Promise.reject('boom')));
    publish('Cart', { count: 1 });
    await nextTask();
    expect(takeErrors().map(({ message }) => message)).to.eql([
      '[strux] A subscriber for Cart threw: "boom"',
    ]);
  });
});

describe("the store's observable", () => {
  function subscribe(next) {
    afterTest(store['@@observable']()['@@observable']().subscribe({ next }).unsubscribe);
  }

  it('isolates a subscriber that throws', () => {
    const heard = [];
    subscribe(() => {
      throw 'boom';
    });
    observe({ Cart: { count: true } }, (_appState, _source, { count }) => heard.push(count));
    publish('Cart', { count: 1 });
    publish('Cart', { count: 2 });
    expect(heard).to.eql([1, 2]);
    expect(takeErrors().map(({ cause }) => cause)).to.eql(['boom', 'boom', 'boom']);
  });

  it('has a loop through a subscriber stopped', async () => {
    subscribe(({ Log }) => Log?.turn < 1000 && publish('Log', { turn: Log.turn + 1 }));
    publish('Log', { turn: 0 });
    expect(store.getState().Log.turn).to.equal(101);
    await expectOneLoop('Log → Log');
  });

  it('rejects an observer that is no object', () => {
    expect(() => store['@@observable']().subscribe(null)).to.throw(TypeError, /an object/);
  });
});
