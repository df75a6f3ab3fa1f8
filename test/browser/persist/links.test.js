import { expect } from '@open-wc/testing';
import { forget, observe, publish, store } from 'strux/core';
import { persist } from 'strux/persist';
import { linkToTest, message, stateMessages } from '../link/support/port.js';
import { nextTask } from '../support/page.js';
import { announce, HEAD, runtime, savedIn, seed, slice } from './support/storage.js';

function createStorage() {
  const items = new Map();
  return {
    items,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
    removeItem: (key) => void items.delete(key),
  };
}

describe('a persisted name on a link', () => {
  it('crosses as a clear that keeps what is saved when its prefix changes', async () => {
    const { exchange } = linkToTest({ send: ['Cart'] });
    const options = { keys: ['lines'], storage: createStorage() };
    persist('Cart', { ...options, prefix: 'ada' });
    publish('Cart', { lines: ['fern'] });
    await exchange(message('hello', 'test', ['Cart']));
    persist('Cart', { ...options, prefix: 'bob' });
    expect(await exchange()).to.eql([message('forget', 'Cart', { clear: true, keepsSaved: true })]);
  });

  for (const keepsSaved of [true, undefined]) {
    it(`${keepsSaved ? 'keeps' : 'loses'} what is saved at a clear with keepsSaved: ${keepsSaved}`, async () => {
      const storage = createStorage();
      persist('Cart', { keys: ['lines'], storage });
      const { exchange } = linkToTest({ receive: ['Cart'] });
      await exchange(...stateMessages('Cart', { lines: ['fern'] }));
      await exchange(message('forget', 'Cart', { clear: true, keepsSaved }));
      const isSaved = [...storage.items.values()].some((text) => text.includes('fern'));
      expect([store.getState(), isSaved]).to.eql([{}, !!keepsSaved]);
    });
  }
});

describe('a saved key that its owner removes', () => {
  const REMOVED = { $: 'undefined', removed: true };
  const start = (options) => persist('Cart', { keys: ['lines', 'coupon'], ...options });

  async function receiveCart() {
    start();
    const { exchange } = linkToTest({ receive: ['Cart'] });
    await exchange(...stateMessages('Cart', { lines: 1, coupon: 'TEN' }));
    return exchange;
  }

  function nextVisit(options) {
    forget('Cart');
    start(options);
    return slice();
  }

  const removal = message('change', 'Cart', {}, { removed: ['coupon'] });

  for (const [how, messages] of Object.entries({
    'by a change': [removal],
    'while the link is down': stateMessages('Cart', { lines: 1 }),
  })) {
    it(`${how} stays away at the next visit, until it is set again`, async () => {
      const exchange = await receiveCart();
      await exchange(...messages);
      expect([...runtime.keepers.get('Cart')][0].saved).to.eql({ lines: 1 });
      expect(savedIn()).to.eql({ lines: 1, coupon: REMOVED });
      expect(nextVisit()).to.eql({ lines: 1 });
      await exchange(message('change', 'Cart', { coupon: 'TEN' }));
      expect(nextVisit()).to.eql({ lines: 1, coupon: 'TEN' });
    });
  }

  it('is not given to migrate', async () => {
    await (
      await receiveCart()
    )(removal);
    const migrate = (saved) => ({ lines: Object.keys(saved) });
    expect(nextVisit({ version: 2, migrate })).to.eql({ lines: ['lines'] });
  });

  for (const [what, posted] of Object.entries({
    'a forget': message('forget', 'Cart'),
    'an owner that mounts again without it': message(
      'change',
      'Cart',
      {},
      { removed: ['coupon'], added: ['coupon'] },
    ),
  })) {
    it(`is not mistaken for ${what}`, async () => {
      await (
        await receiveCart()
      )(posted);
      expect(slice()?.coupon).to.equal(undefined);
      expect(nextVisit()).to.eql({ lines: 1, coupon: 'TEN' });
    });
  }

  it('is not mistaken for a forget or a replaced store inside a handler', async () => {
    seed({ coupon: 'TEN' });
    for (const drop of [
      () => forget('Cart'),
      () => store.dispatch({ type: 'strux', appState: { Cart: {} } }),
    ]) {
      start();
      const stop = observe({ Cart: { go: true } }, drop);
      publish('Cart', { go: true });
      stop();
      await nextTask();
      expect(savedIn()).to.eql({ coupon: 'TEN' });
    }
  });

  for (const hasInstance of [false, true]) {
    it(`leaves another tab, ${hasInstance ? 'where an instance gets undefined' : 'and its slice'}`, () => {
      seed({ lines: 1, coupon: 'TEN' });
      start();
      const instance = { name: 'Cart', sync() {} };
      if (hasInstance) runtime.join(instance);
      seed({ lines: 1, coupon: REMOVED }, { clock: 2 });
      announce(`${HEAD}:g:1:coupon`);
      if (hasInstance) runtime.leave(instance);
      expect(slice()).to.eql({ lines: 1, ...(hasInstance && { coupon: undefined }) });
    });
  }
});
