/** Released ends speak this format for ever, so these messages are written out in full. */
import { expect } from '@open-wc/testing';
import { forget, observe, publish, store } from 'strux/core';
import { record } from 'strux/testing';
import { runtime } from '../../../src/core/runtime.ts';
import { afterTest, takeErrors } from '../support/page.js';
import { linkToTest, message, stateMessages } from './support/port.js';

function recordChanges() {
  const { changes, stop } = record();
  afterTest(stop);
  return changes;
}

describe('what a link posts', () => {
  it('is a hello, a welcome, the state, the changed keys, a forget and a bye', async () => {
    publish('Cart', { count: 1, items: ['tea'], total: NaN });
    const { exchange, unlink } = linkToTest({ send: ['Cart'], receive: ['Payment'] });
    const [hello] = await exchange();
    const id = hello[3];
    expect(id).to.be.a('string');
    expect(hello).to.eql(['strux', 1, 'hello', id, ['Payment']]);
    expect(await exchange(['strux', 1, 'hello', 'test', ['Cart']])).to.eql([
      ['strux', 1, 'welcome', id, ['Payment']],
      ['strux', 1, 'state', 'Cart', ['count', 'items', 'total']],
      ['strux', 1, 'value', 'Cart', 'count', [1]],
      ['strux', 1, 'value', 'Cart', 'items', [['tea']]],
      ['strux', 1, 'value', 'Cart', 'total', [NaN]],
    ]);
    publish('Cart', { count: 2 });
    publish('Cart', { count: 2 });
    runtime.commit('Cart', { count: 3, open: true }, { count: 0, open: true });
    forget('Cart');
    unlink();
    const details = {
      removed: ['items', 'total'],
      added: ['items', 'total'],
      before: { count: 0 },
      same: ['open'],
    };
    expect(await exchange()).to.eql([
      ['strux', 1, 'change', 'Cart', { count: 2 }],
      ['strux', 1, 'change', 'Cart', {}],
      ['strux', 1, 'change', 'Cart', { count: 3, open: true }, details],
      ['strux', 1, 'forget', 'Cart'],
      ['strux', 1, 'bye', id],
    ]);
  });

  it('includes the depth, the origin and the linked causes of a chain', async () => {
    const { exchange } = linkToTest({ send: ['Cart', 'Total'] });
    await exchange(message('welcome', 'test', ['Cart', 'Total']));
    observe({ Cart: { count: true } }, () => publish('Secret', { count: 1 }));
    observe({ Secret: { count: true } }, () => publish('Total', { sum: 5 }));
    publish('Cart', { count: 1 });
    const [, [, , , , , { chain }]] = await exchange();
    expect(chain).to.eql({ origin: String(chain.origin), depth: 2, sources: ['Cart'] });
  });

  it('never mentions a name that the other end has not asked for, or has left', async () => {
    const { exchange } = linkToTest({ send: ['Cart', 'Secret'] });
    publish('Secret', { pin: 1 });
    const posted = await exchange(message('hello', 'test', ['Cart', 'Private']));
    for (const name of ['Secret', 'Private']) {
      publish(name, { pin: 2 });
      forget(name);
    }
    posted.push(...(await exchange(message('bye', 'test'))));
    expect(JSON.stringify(posted))
      .to.contain('Cart')
      .and.not.match(/Secret|Private/);
    publish('Cart', { count: 1 });
    expect(await exchange()).to.eql([]);
  });

  it('is one answer to a hello of another format, which it reports once, by number', async () => {
    publish('Cart', { count: 1 });
    const { exchange } = linkToTest({ send: ['Cart'], receive: ['Payment'] });
    await exchange(...stateMessages('Payment', { paid: false }));
    const posted = await exchange(
      ['strux', 2, 'hello', 'test', ['Cart']],
      ['strux', 2, 'welcome', 'test', ['Cart']],
      ['strux', 2, 'change', 'Payment', { paid: true }],
    );
    expect(posted.map((parts) => parts.slice(0, 3))).to.eql([['strux', 1, 'welcome']]);
    expect(store.getState().Payment).to.eql({ paid: false });
    const errors = takeErrors();
    expect(errors).to.have.length(1);
    expect(errors[0].message).to.match(/^\[strux\] .*format 1, but the other uses format 2/);
  });
});

describe('what a link takes', () => {
  let port, exchange, changes;

  beforeEach(async () => {
    ({ port, exchange } = linkToTest({ send: ['Cart'], receive: ['Payment', 'Late'] }));
    await exchange(...stateMessages('Payment', { paid: false }));
    changes = recordChanges();
  });

  it('excludes malformed messages and other traffic', async () => {
    const change = (details) => message('change', 'Payment', { paid: true }, details);
    const foreign = [undefined, 7, 'strux', {}, [], ['strux'], ['strux', '2', 'hello'], message()];
    const chain = { origin: 'test', depth: 1, sources: [] };
    const posted = await exchange(
      ...foreign,
      ['other', 1, 'forget', 'Payment'],
      Object.assign({ length: 4 }, message('forget', 'Payment')),
      message('forget', ['Payment']),
      ...[undefined, null, 'paid', [true], new Map()].map((bad) =>
        message('change', 'Payment', bad),
      ),
      ...[null, [], { removed: 'paid' }, { same: [1] }, { added: Array(1) }].map(change),
      ...[{ before: [] }, { relays: -1 }, { chain: null }].map(change),
      ...[{ origin: 1 }, { depth: 0 }, { depth: NaN }, { sources: [{}] }, { stopped: 1 }].map(
        (fault) => change({ chain: { ...chain, ...fault } }),
      ),
      message('hello', 'test', 'Cart'),
      message('hello', 7, ['Cart']),
      message('state', 'Payment', null),
      message('value', 'Payment', 'paid', [true]),
      message('state', 'Payment', ['paid']),
      message('value', 'Payment', 'paid'),
      message('value', 'Payment', 'paid', 'true'),
      message('value', 'Payment', 'other', [true]),
      message('value', 'Late', 'paid', [true]),
    );
    expect([posted, changes]).to.eql([[], []]);
    expect(store.getState()).to.eql({ Payment: { paid: false } });
    await exchange(change({ chain }));
    expect(store.getState()).to.eql({ Payment: { paid: true } });
  });

  it('excludes names that it does not list in receive', async () => {
    publish('Cart', { count: 1 });
    await exchange(
      ...stateMessages('Cart', { count: 2 }),
      message('change', 'Cart', { count: 3 }),
      message('forget', 'Cart'),
      ...stateMessages('Admin', {}),
    );
    expect(store.getState()).to.eql({ Payment: { paid: false }, Cart: { count: 1 } });
  });

  it('excludes a change to a name whose state has not arrived', async () => {
    await exchange(message('change', 'Late', { part: 1 }));
    expect(changes).to.eql([]);
  });

  it('includes an empty state, and one that only lacks a key', async () => {
    await exchange(...stateMessages('Late', {}), ...stateMessages('Payment', {}));
    expect(store.getState()).to.eql({ Payment: {}, Late: {} });
  });

  it('includes messages with additions, and skips types that it does not know', async () => {
    await exchange(
      message('added later', 'Payment'),
      message('change', 'Payment', { paid: true }, { addedLater: 1 }, 'added later'),
    );
    expect(changes).to.eql([
      { source: 'Payment', state: { paid: true }, previous: { paid: false } },
    ]);
  });

  it('includes a handshake with additions, none of which passes for a value', async () => {
    publish('Cart', {});
    const extended = (...parts) => message(...parts, 'added later');
    const posted = await exchange(
      extended('hello', 'test', ['Cart']),
      extended('state', 'Late', ['onPay', 'paid']),
      extended('value', 'Late', 'onPay', []),
      extended('value', 'Late', 'paid', [true]),
      extended('forget', 'Payment'),
      extended('bye', 'test'),
    );
    publish('Cart', { count: 1 });
    expect([...posted, ...(await exchange())].map(([, , type]) => type)).to.eql([
      'welcome',
      'state',
    ]);
    expect(store.getState()).to.eql({ Cart: { count: 1 }, Late: { paid: true } });
  });

  it('shares one tally among the changes of an origin, for the latest 1,000 origins', async () => {
    const tallies = [];
    observe({ Payment: { paid: ['always', true] } }, () => {
      tallies.push(runtime.current.cause.origin.changes);
    });
    const from = (origin) =>
      message('change', 'Payment', {}, { chain: { origin, depth: 1, sources: [] } });
    const others = Array.from({ length: 1000 }, (_, index) => from(`other ${index}`));
    await exchange(from('first'), from('first'), ...others, from('first'));
    expect([tallies[0], tallies[1], tallies.at(-1)]).to.eql([1, 2, 1]);
  });

  it('is the whole state again after an unreadable message, less the unreadable key', async () => {
    const loseMessage = () => port.dispatchEvent(new MessageEvent('messageerror'));
    loseMessage();
    const [bye, hello] = await exchange(message('change', 'Payment', { paid: 'out of step' }));
    expect([bye[2], hello[2], bye[3] === hello[3]]).to.eql(['bye', 'hello', false]);

    for (const name of ['Payment', 'Payment', 'Unlisted']) {
      await exchange(message('state', name, ['module', 'paid']));
      loseMessage();
      expect(await exchange(message('value', name, 'paid', [true]))).to.eql([]);
    }
    expect(changes.map(({ state }) => state)).to.eql([{ paid: true }]);
    const errors = takeErrors();
    expect(errors).to.have.length(1);
    expect(errors[0].message).to.contain('[strux] Payment.module was sent over a link');
  });
});

describe('a repeated state', () => {
  function ring(label) {
    const node = { label };
    node.next = { node };
    return node;
  }

  const bytes = (...items) => new Uint8Array(items);
  const differing = {
    objects: () => [{ a: { b: 1 } }, { a: { b: 2 } }, { a: { c: 1 } }, { a: null }, { a: 1 }, {}],
    arrays: () => [[], [[1], 2], [[1, 2]], [undefined], Array(1), {}],
    maps: () => [new Map([[{}, [1]]]), new Map([[{}, [2]]]), new Map()],
    sets: () => [new Set([1, 2]), new Set([2, 1]), [1, 2]],
    dates: () => [new Date(1), new Date(2), new Date(NaN)],
    patterns: () => [/a/, /a/g, /b/],
    bytes: () => [bytes(1), bytes(2), bytes(1).buffer, bytes(2).buffer, new Int8Array([1])],
    errors: () => [new Error('a'), new Error('b'), new TypeError('a')],
    wrappers: () => [Object(1), Object(2), Object('1'), Object(true), Object(1n)],
    primitives: () => [0, -0, NaN, '0', null, undefined],
    cycles: () => [ring('a'), ring('b')],
  };

  for (const [kind, create] of Object.entries(differing)) {
    it(`changes a key only if its content differs: ${kind}`, async () => {
      const { exchange } = linkToTest({ receive: ['Data'] });
      const changes = recordChanges();
      for (const [row, first] of create().entries()) {
        for (const [column, second] of create().entries()) {
          await exchange(...stateMessages('Data', { value: first }));
          changes.length = 0;
          await exchange(...stateMessages('Data', { value: second }));
          expect(changes, `${row} and ${column}`).to.have.length(row === column ? 0 : 1);
        }
      }
    });
  }

  it('replaces bytes that this end has transferred away', async () => {
    const { exchange } = linkToTest({ receive: ['Data'] });
    const state = stateMessages('Data', { view: bytes(1), buffer: bytes(2).buffer });
    await exchange(...state);
    const { view, buffer } = store.getState().Data;
    structuredClone(null, { transfer: [view.buffer, buffer] });
    await exchange(...state);
    expect(store.getState().Data).to.eql({ view: bytes(1), buffer: bytes(2).buffer });
  });

  it('changes a key whose content cannot be compared', async () => {
    const { exchange } = linkToTest({ receive: ['Data'] });
    for (const text of ['a', 'b']) {
      await exchange(...stateMessages('Data', { file: new Blob([text]) }));
    }
    expect(await store.getState().Data.file.text()).to.equal('b');
  });
});
