import { expect } from '@open-wc/testing';
import { emit, exposeMethods, observe, publish, request, store, wire } from 'strux/core';
import { createRuntime } from '../../../src/core/engine/index.ts';
import { Root } from '../../../src/core/engine/store/root.ts';
import { DeclaredRule } from '../../../src/core/engine/routing/parse-rules.ts';
import { afterTest, takeErrors } from '../support/page.js';

function join(runtime, member, condition) {
  const rule = { always: false, validator: true, catchUp: false, ...condition };
  runtime.addRules([new DeclaredRule(member, 'Cart', 'count', rule)]);
  runtime.join(member);
}

/** Returns a function that says how often a root has been asked for. */
function countRootReads() {
  const { read } = Root.prototype;
  let reads = 0;
  Root.prototype.read = function () {
    reads++;
    return read.call(this);
  };
  afterTest(() => (Root.prototype.read = read));
  return () => reads;
}

describe('a private engine', () => {
  it('shares nothing with the page, or with another', () => {
    const [first, second] = [createRuntime(), createRuntime()];
    const heard = [];
    join(first, { handler: (appState) => heard.push(appState) });
    second.publish('Cart', { count: 2 }, {});
    first.publish('Cart', { count: 1 }, {});
    expect(heard).to.eql([{ Cart: { count: 1 } }]);
    expect([second.store.getState(), store.getState()]).to.eql([{ Cart: { count: 2 } }, {}]);
  });

  it('builds a root only for those who are handed it', () => {
    const runtime = createRuntime();
    const reads = countRootReads();
    const values = [];
    join(runtime, { handler() {}, follow: (value) => values.push(value) }, { follows: true });
    join(runtime, { handler() {} }, { validator: (now) => now > 2 });
    runtime.listeners.add(() => {});
    runtime.store.subscribe(() => {})();
    runtime.store['@@observable']().subscribe({}).unsubscribe();
    runtime.publish('Cart', { count: 1 }, {});
    runtime.forget('Cart');
    runtime.publish('Cart', { count: 2 }, {});
    expect([values, reads()]).to.eql([[1, undefined, 2], 0]);
    runtime.publish('Cart', { count: 3 }, {});
    expect(reads()).to.equal(1);
  });

  for (const size of [3, 1500]) {
    it(`hands out plain roots of ${size} names, in the order in which those came`, () => {
      const runtime = createRuntime();
      const names = ['__proto__', ...Array.from({ length: size - 1 }, (_, row) => `Row/${row}`)];
      for (const name of names) runtime.publish(name, {}, {});
      const roots = [];
      join(runtime, { handler: (appState) => roots.push(appState) });
      runtime.drain(() => {
        runtime.publish('Cart', { count: 1 }, {});
        runtime.forget('Row/0');
        runtime.publish('Row/0', {}, {});
        runtime.publish('Cart', { count: 2 }, {});
        runtime.forget('__proto__');
      });
      const moved = names.filter((name) => name !== 'Row/0').concat('Cart', 'Row/0');
      roots.push(runtime.getState());
      expect(roots.map(Object.keys)).to.eql([[...names, 'Cart'], moved, moved.slice(1)]);
      expect(roots.map(({ Cart }) => Cart.count)).to.eql([1, 2, 2]);
      expect(roots.map(Object.getPrototypeOf)).to.eql(Array(3).fill(Object.prototype));
    });
  }

  it('runs the jobs behind one that throws', () => {
    const runtime = createRuntime();
    const log = [];
    runtime.drain(() => {
      runtime.enqueue(() => {
        throw 'boom';
      });
      runtime.enqueue(() => log.push('next'));
    });
    expect([log, takeErrors().map(({ cause }) => cause)]).to.eql([['next'], ['boom']]);
  });
});

it('builds no root to call a method, for a change, an event or a request', async function () {
  // A guest's engine is in another bundle, whose `Root` this file cannot count.
  if (document.documentElement.dataset.build === 'guest') this.skip();
  const calls = [];
  const note = { call: 'note' };
  wire({ Cart: { Shop: { n: [note, note], viewed: note, add: { answer: 'note' } } } });
  for (let count = 0; count < 2; count++) exposeMethods('Cart', { note: (n) => calls.push(n) });
  const reads = countRootReads();
  publish('Shop', { n: 1 });
  emit('Shop', 'viewed', 2);
  await request('Shop', 'add', 3);
  expect([calls, reads()]).to.eql([[1, 1, 1, 1, 2, 2, 3], 0]);
  observe({ Shop: { viewed: true } }, () => {});
  emit('Shop', 'viewed', 4);
  expect(reads()).to.equal(1);
});
