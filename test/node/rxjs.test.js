/** `select` and `store` as sources for the real RxJS. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { afterEach, describe, it } from 'node:test';
import { combineLatest, filter, firstValueFrom, from, map, switchMap, take } from 'rxjs';
import { forget, publish, select, store } from 'strux/core';
import { reset } from 'strux/testing';
import { root } from '../../scripts/entries.mjs';

const runtime = globalThis[Symbol.for('strux')];
const count = select('Cart', 'count');

function record(observable) {
  const values = [];
  return { values, subscription: observable.subscribe((value) => values.push(value)) };
}

/** RxJS drops what arrives after the end, so only the runtime can show that nothing is left. */
function assertNothingLeft() {
  assert.deepEqual([runtime.members.size, runtime.rulesBySource.size], [0, 0]);
}

afterEach(() => reset({ rules: true }));

describe('from(select(…))', () => {
  it('emits the value at once, then whenever it differs, also after forget', () => {
    publish('Cart', { count: 1 });
    const { values } = record(from(count));
    publish('Cart', { total: 5 });
    publish('Cart', { count: 2 });
    forget('Cart');
    assert.deepEqual(values, [1, 2, undefined]);
  });

  it('joins only for a subscription, and leaves nothing once each has ended', () => {
    const counts = from(count);
    assertNothingLeft();
    const [first, second] = [record(counts), record(counts)];
    first.subscription.unsubscribe();
    publish('Cart', { count: 1 });
    second.subscription.unsubscribe();
    assert.deepEqual([first.values, second.values], [[undefined], [undefined, 1]]);
    assertNothingLeft();
  });

  it('leaves nothing when an operator ends it at the first value', () => {
    publish('Cart', { count: 1 });
    assert.deepEqual(record(from(count).pipe(take(1))).values, [1]);
    assertNothingLeft();
  });

  it('can be awaited until a value passes a filter, and then leaves nothing', async () => {
    const many = firstValueFrom(from(count).pipe(filter((value) => value > 1)));
    for (const value of [1, 2, 3]) publish('Cart', { count: value });
    assertNothingLeft();
    assert.equal(await many, 2);
  });
});

describe('an operator that is given selections', () => {
  it('combines them', () => {
    publish('Cart', { count: 1, price: 5 });
    const both = combineLatest([count, select('Cart', 'price')]);
    const { values } = record(both.pipe(map(([count, price]) => count * price)));
    publish('Cart', { count: 2 });
    publish('Cart', { price: 6 });
    assert.deepEqual(values, [5, 10, 12]);
  });

  it('switches between them during a delivery, and leaves nothing', () => {
    publish('Row/1', { label: 'fern' });
    publish('Row/2', { label: 'moss' });
    publish('List', { row: 1 });
    const { values, subscription } = record(
      from(select('List', 'row')).pipe(switchMap((row) => select(`Row/${row}`, 'label'))),
    );
    publish('List', { row: 2 });
    publish('Row/1', { label: 'ivy' });
    publish('Row/2', { label: 'reed' });
    subscription.unsubscribe();
    assert.deepEqual(values, ['fern', 'moss', 'reed']);
    assertNothingLeft();
  });
});

describe('from(store)', () => {
  it('emits the state at once, and after each publish and forget', () => {
    const { values, subscription } = record(from(store));
    publish('Cart', { count: 1 });
    forget('Cart');
    subscription.unsubscribe();
    assert.deepEqual(values, [{}, { Cart: { count: 1 } }, {}]);
  });

  it('leaves no subscriber behind that goes on reading the state', (context) => {
    const { subscription } = record(from(store));
    record(from(store).pipe(take(1)));
    const { mock } = context.mock.method(runtime, 'getState');
    publish('Cart', { count: 1 });
    subscription.unsubscribe();
    publish('Cart', { count: 2 });
    assert.equal(mock.callCount(), 1);
  });
});

describe('with a polyfill of Symbol.observable, from takes a selection and the store', () => {
  const STEPS = {
    'the polyfill': `Symbol.observable = Symbol('observable');`,
    RxJS: `const { from } = await import('rxjs');`,
    Strux: `const { publish, select, store } = await import('strux/core');`,
  };

  for (const order of [
    ['the polyfill', 'RxJS', 'Strux'],
    ['RxJS', 'the polyfill', 'Strux'],
  ]) {
    it(`after loading ${order.join(', then ')}`, () => {
      const input = `
        ${order.map((step) => STEPS[step]).join('\n')}
        publish('Cart', { count: 1 });
        const values = [];
        for (const source of [select('Cart', 'count'), store]) {
          from(source).subscribe((value) => values.push(value));
        }
        console.log(JSON.stringify(values));`;
      const output = execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input });
      assert.deepEqual(JSON.parse(output), [1, { Cart: { count: 1 } }]);
    });
  }
});
