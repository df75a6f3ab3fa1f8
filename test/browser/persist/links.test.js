import { expect } from '@open-wc/testing';
import { publish, store } from 'strux/core';
import { persist } from 'strux/persist';
import { linkToTest, message, stateMessages } from '../link/support/port.js';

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
