import { expect } from '@open-wc/testing';
import * as mobx from 'mobx';
import { publish, store } from 'strux/core';
import * as vue from 'vue';
import { runtime } from '../../../src/core/runtime.ts';
import { takeErrors } from '../support/page.js';
import { shareHost, startFrame, startWorker } from './support/pair.js';
import { linkToTest, message, stateMessages } from './support/port.js';

const TAGGED = { [Symbol.toStringTag]: 'List' };

function nest(levels, wrap = (next) => ({ next })) {
  let value = 0;
  for (let level = 0; level < levels; level++) value = wrap(value);
  return value;
}

for (const moment of ['the handshake', 'a change']) {
  describe(`values that go to a worker in ${moment}`, () => {
    const createPair = shareHost(startWorker);

    /** Returns what `read` makes of the slice in the worker, and the errors of this end. */
    async function carry(slice, read = (other) => other.state().Cart) {
      const { end, far, settle } = createPair();
      if (moment === 'the handshake') end.publish('Cart', slice);
      end.link({ send: ['Cart'] });
      await far((other) => other.link({ receive: ['Cart'] })).then(settle);
      if (moment === 'a change') end.publish('Cart', slice);
      await settle();
      return [await far(read), end.takeErrors()];
    }

    for (const [library, wrap] of Object.entries({ Vue: vue.reactive, MobX: mobx.observable })) {
      it(`cross as the plain content of ${library}'s proxies`, async () => {
        const create = () => ({
          lines: [{ id: 1, tags: ['tea'], since: new Date(5) }],
          byId: new Map([[1, { id: 1 }]]),
          picked: new Set([{ id: 2 }]),
        });
        const state = wrap(create());
        expect(() => structuredClone(state.lines)).to.throw();
        const { lines, byId, picked } = create();
        expect(await carry({ ...state, copy: [...state.lines], state })).to.eql([
          { lines, byId, picked, copy: lines, state: create() },
          [],
        ]);
      });
    }

    it("cross as the fields of a MobX store, and of Vue's read-only proxies", async () => {
      class Basket {
        lines = [{ id: 1 }];
        constructor() {
          mobx.makeAutoObservable(this);
        }
        add() {}
      }
      const frozen = vue.readonly(vue.reactive({ total: vue.ref(5) }));
      expect(await carry({ basket: new Basket(), frozen })).to.eql([
        { basket: { lines: [{ id: 1 }] }, frozen: { total: 5 } },
        [],
      ]);
    });

    it('keep the cycles, shared parts, holes and __proto__ keys behind a proxy', async () => {
      const shared = { ['__proto__']: { own: true } };
      const raw = { pair: [shared, shared], holes: Array(3) };
      raw.self = raw;
      const found = await carry({ graph: vue.reactive(raw) }, (other) => {
        const { graph } = other.state().Cart;
        const [first, second] = graph.pair;
        const holes = [graph.holes.length, Object.keys(graph.holes)];
        return [graph.self === graph, first === second, Object.keys(first), holes];
      });
      expect(found).to.eql([[true, true, ['__proto__'], [3, []]], []]);
    });

    it('are left out if a proxy holds a function, is revoked or throws', async () => {
      const { proxy: revoked, revoke } = Proxy.revocable({}, {});
      revoke();
      const [slice, errors] = await carry({
        actions: vue.reactive([() => {}]),
        revoked: [revoked],
        throwing: new Proxy({ id: 1 }, { get: () => expect.fail('unreadable') }),
        lines: vue.reactive([1]),
      });
      expect(slice).to.eql({ lines: [1] });
      expect(errors.map((text) => text.match(/Cart\.(\w+) cannot be cloned/)[1])).to.eql([
        'actions',
        'revoked',
        'throwing',
      ]);
    });

    for (const [kind, wrap] of Object.entries({
      objects: (next) => ({ next }),
      arrays: (next) => [next],
      maps: (next) => new Map([[0, next]]),
      sets: (next) => new Set([next]),
      proxies: (next) => new Proxy({ next }, {}),
      'tagged objects': (next) => Object.assign(Object.create(TAGGED), { next }),
    })) {
      it(`may be ${kind} nested 1,000 deep, and cost no other key if deeper`, async () => {
        const [[keys, farErrors], errors] = await carry(
          { first: 1, deep: nest(2000, wrap), limit: nest(1000, wrap), last: 2 },
          (other) => [Object.keys(other.state().Cart), other.takeErrors()],
        );
        expect(keys.filter((key) => key !== 'deep')).to.eql(['first', 'limit', 'last']);
        // How deep a value may be, and which end finds out, is up to the browser.
        const reported = [...errors, ...farErrors].map((text) => text.split(' ')[1]);
        expect(reported).to.eql(keys.includes('deep') ? [] : ['Cart.deep']);
      });
    }

    it('are read once, by the browser, also with references back to their root', async () => {
      let reads = 0;
      const children = [];
      const root = Object.defineProperty({}, 'children', {
        enumerable: true,
        get: () => (reads++, children),
      });
      children.push({ root }, { root });
      const found = await carry({ root }, (other) => other.state().Cart.root.children.length);
      expect([found, reads]).to.eql([[2, []], 1]);
    });

    it('may be wide, sparse, or share their parts many times over', async () => {
      const slice = {
        wide: Array.from({ length: 5000 }, (_, id) => ({ id })),
        // WebKit's cloning visits every hole, which for a billion takes many seconds.
        sparse: Object.assign([], { 1_000_000: 1 }),
        shared: nest(100, (next) => [next, next]),
      };
      const found = await carry(slice, (other) => {
        const { wide, sparse, shared } = other.state().Cart;
        return [wide.length, Object.keys(sparse), shared[0] === shared[1]];
      });
      expect(found).to.eql([[5000, ['1000000'], true], []]);
    });
  });
}

describe("a change's old values", () => {
  it('cross as the content of a proxy, and are left out if too deep', async () => {
    const { exchange } = linkToTest({ send: ['Cart'] });
    await exchange(message('hello', 'test', ['Cart']));
    const deep = nest(100_000, (next) => new Proxy({ next }, {}));
    runtime.publish('Cart', { lines: 0, deep: 0 }, { lines: vue.reactive([1]), deep });
    const details = { before: { lines: [1] }, added: ['deep'] };
    expect(await exchange()).to.eql([message('change', 'Cart', { lines: 0, deep: 0 }, details)]);
    expect(takeErrors()).to.have.length(1);
  });
});

describe('a graph with long paths', () => {
  const createPair = shareHost(startFrame);

  it('crosses between windows', async () => {
    const { end, far, settle } = createPair();
    const cells = Array.from({ length: 600 }, () => ({ next: [] }));
    cells.forEach((cell, index) => cell.next.push(cells[index - 1], cells[index + 1]));
    end.publish('Grid', { cells });
    end.link({ send: ['Grid'] });
    await far((other) => other.link({ receive: ['Grid'] })).then(settle);
    expect(await far((other) => other.state().Grid.cells?.length)).to.equal(600);
  });
});

describe("a page's own nulls", () => {
  const createPair = shareHost(startWorker);

  it('publish nothing, and hide no later loss', async () => {
    const { end, far, settle } = createPair();
    end.link({ send: ['Cart'] });
    await far((other) => other.link({ receive: ['Cart'] })).then(settle);
    end.publish('Cart', { file: new Blob(['a']) });
    await far((other) => void other.takeChanges());
    for (let round = 0; round < 5; round++) {
      end.target.postMessage(null);
      await settle();
    }
    expect(await far((other) => other.takeChanges().length)).to.equal(0);

    end.target.postMessage = (data) => {
      delete end.target.postMessage;
      end.target.postMessage(data[2] === 'change' ? null : data);
    };
    end.publish('Cart', { count: 1 });
    await settle();
    expect(await far((other) => other.state().Cart.count)).to.equal(1);
  });
});

describe('a message that arrives as null', () => {
  const typesOf = (posted) => posted.map(([, , type]) => type);
  const REQUEST = ['doubt', 'hello', 'bye'];
  let exchange;

  beforeEach(async () => {
    ({ exchange } = linkToTest({ receive: ['Cart'] }));
    await exchange(...stateMessages('Cart', { count: 0 }));
  });

  it('costs only its key in a handshake, which is reported once', async () => {
    for (const count of [1, 2]) {
      const [state, value] = stateMessages('Cart', { count, deep: 0 });
      expect(await exchange(state, value, null)).to.eql([]);
      expect(store.getState().Cart).to.eql({ count });
    }
    expect(takeErrors().map((error) => error.message.split(' ')[1])).to.eql(['Cart.deep']);
  });

  it('brings a request for the state otherwise, and no change is ignored meanwhile', async () => {
    const posted = await exchange(null, message('change', 'Cart', { count: 1 }));
    expect(typesOf(posted)).to.eql(REQUEST);
    expect(store.getState().Cart).to.eql({ count: 1 });
    expect(await exchange(null)).to.eql([]);
    expect(typesOf(await exchange(...stateMessages('Cart', { count: 1 }), null))).to.eql(REQUEST);
  });

  it('brings three requests from a page that answers with null, and more after a change', async () => {
    const answer = [...stateMessages('Cart', { count: 0 }), null];
    const posted = await exchange(null, ...answer, ...answer, ...answer, ...answer);
    expect(typesOf(posted)).to.eql([...REQUEST, ...REQUEST, ...REQUEST]);
    expect(typesOf(await exchange(message('change', 'Cart', {})))).to.eql(REQUEST);
  });

  it('publishes only a state that differs from the last received, if there is no count', async () => {
    const state = (text) => stateMessages('Cart', { file: new Blob([text]) });
    await exchange(...state('a'));
    publish('Cart', { file: 'newer' });
    await exchange(null, ...state('a'));
    expect(store.getState().Cart).to.eql({ file: 'newer' });
    await exchange(null, ...state('longer'));
    expect(store.getState().Cart.file.size).to.equal(6);
  });

  it('lets a forget through, but not its repetition', async () => {
    await exchange(null, message('forget', 'Cart'));
    expect(store.getState()).to.eql({});
    publish('Cart', { count: 5 });
    await exchange(message('forget', 'Cart'));
    expect(store.getState()).to.eql({ Cart: { count: 5 } });
  });

  it('leaves it to the counts, once the sender posts them', async () => {
    await exchange(null, message('count', 'Cart', 0), ...stateMessages('Cart', { count: 9 }));
    expect(store.getState().Cart).to.eql({ count: 0 });
    const change = message('change', 'Cart', { count: 1 });
    expect(await exchange(null, change, message('count', 'Cart', 1), null)).to.eql([]);
    expect(typesOf(await exchange(message('count', 'Cart', 2)))).to.eql(REQUEST);
    await exchange(...stateMessages('Cart', { count: 2 }));
    expect(store.getState().Cart).to.eql({ count: 2 });
  });

  it("does not keep out the state of the other end's next page, which is asked to count", async () => {
    await exchange(null, message('count', 'Cart', 0));
    const state = stateMessages('Cart', { count: 9 });
    expect(typesOf(await exchange(message('welcome', 'next', []), ...state))).to.eql(['doubt']);
    expect(store.getState().Cart).to.eql({ count: 9 });
  });

  it('means nothing to a link that only sends', async () => {
    publish('User', {});
    const sending = linkToTest({ send: ['User'] });
    await sending.exchange(message('hello', 'test', ['User']));
    expect(await sending.exchange(null)).to.eql([]);
  });
});
