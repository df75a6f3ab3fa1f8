import { expect } from '@open-wc/testing';
import { StruxElement, forget, observe, publish, select, store } from 'strux';
import { runtime } from '../../../src/core/runtime.ts';
import { connect } from '../support/lit.js';
import { expectOneLoop } from '../support/loops.js';
import { nextTask, takeErrors } from '../support/page.js';

function record(selection) {
  const values = [];
  return Object.assign(values, { stop: selection.subscribe((value) => values.push(value)) });
}

describe('select', () => {
  const count = select('Cart', 'count');

  it('reads the published value, or undefined, and joins nothing for that', () => {
    const { get } = count;
    const values = [get()];
    publish('Cart', { count: 1 });
    values.push(get(), select('Cart', 'constructor').get());
    expect([values, runtime.members.size]).to.eql([[undefined, 1, undefined], 0]);
  });

  it('calls a subscriber at once, and then whenever the value differs by Object.is', () => {
    publish('Cart', { count: 0 });
    const values = record(count);
    for (const value of [0, -0, NaN, NaN, 1]) publish('Cart', { count: value });
    publish('Cart', { total: 1 });
    publish('Other', { count: 2 });
    expect([...values]).to.eql([0, -0, NaN, 1]);
  });

  it('goes to undefined at forget, once', () => {
    publish('Cart', { count: 1 });
    const values = record(count);
    forget('Cart');
    publish('Cart', { total: 1 });
    forget('Cart');
    publish('Cart', { count: 1 });
    expect([...values]).to.eql([1, undefined, 1]);
  });

  it('follows the slice among instances that share a name', async () => {
    class Cart extends StruxElement {}
    const [first, second] = [await connect(Cart), await connect(Cart)];
    const values = record(count);
    for (const [cart, patch] of [
      [first, { count: 1 }],
      [second, { total: 1 }],
      [first, { total: 2 }],
    ]) {
      cart.setState(patch);
      await cart.updateComplete;
    }
    expect([...values]).to.eql([undefined, 1, undefined, 1]);
  });

  it('hears nothing older than the value that it began with inside a handler', () => {
    let values;
    publish('Cart', { count: 1 });
    observe({ Go: { now: true } }, () => {
      forget('Cart');
      publish('Cart', { count: 2 });
      publish('Cart', { count: 3 });
      values = record(count);
    });
    publish('Go', { now: 1 });
    expect([...values]).to.eql([3]);
  });

  it('is not called inside its own first call', () => {
    const log = [];
    const stop = count.subscribe((value) => {
      if (!value) publish('Cart', { count: 1 });
      log.push(value);
    });
    stop();
    expect(log).to.eql([undefined, 1]);
  });

  it('ends by its function or by unsubscribe, each subscription alone, and leaves nothing', () => {
    const values = [];
    const observer = {
      values,
      next(value) {
        this.values.push(value);
      },
    };
    const [first, second] = [count.subscribe(observer), count.subscribe(observer)];
    first();
    first();
    publish('Cart', { count: 1 });
    second.unsubscribe();
    publish('Cart', { count: 2 });
    expect(values).to.eql([undefined, undefined, 1]);
    expect([runtime.members.size, runtime.rulesBySource.size]).to.eql([0, 0]);
  });

  it('passes over a subscriber that an earlier one ends, and calls the rest once', () => {
    const log = [];
    const stops = ['first', 'second', 'third'].map((name) =>
      count.subscribe((value) => value && log.push(name) && stops[1]()),
    );
    publish('Cart', { count: 1 });
    expect(log).to.eql(['first', 'third']);
  });

  it('reports a subscriber that throws or rejects, which stays, and calls the others', async () => {
    count.subscribe((value) => {
      throw `threw at ${value}`;
    });
    count.subscribe((value) => Promise.reject(`rejected at ${value}`));
    const values = record(count);
    publish('Cart', { count: 1 });
    forget('Cart');
    await nextTask();
    expect([...values]).to.eql([undefined, 1, undefined]);
    const errors = takeErrors();
    expect(errors.map(({ cause }) => cause)).to.eql(
      ['threw', 'rejected'].flatMap((verb) =>
        [undefined, 1, undefined].map((at) => `${verb} at ${at}`),
      ),
    );
    for (const { message } of errors) expect(message).to.contain('A subscriber for Cart');
  });

  it('has a loop stopped, and gets the value that was held back with the next change', async () => {
    const values = record(count);
    const stop = count.subscribe(
      (value = 0) => value < 1000 && publish('Cart', { count: value + 1 }),
    );
    await expectOneLoop('Cart → Cart');
    stop();
    expect([values.at(-1), count.get()]).to.eql([101, 102]);
    publish('Cart', { total: 1 });
    expect(values.at(-1)).to.equal(102);
  });

  it('has a loop through forget stopped', async () => {
    let turns = 0;
    count.subscribe((value) => {
      if (++turns > 1000) return;
      if (value) forget('Cart');
      else publish('Cart', { count: 1 });
    });
    await expectOneLoop('Cart → Cart');
  });

  it('rejects a bad source, key or subscriber', () => {
    expect(() => select('', 'count')).to.throw(TypeError, /select's source.*non-empty string/);
    expect(() => select('Cart')).to.throw(TypeError, /select's key of Cart.*but got undefined/);
    for (const subscriber of [undefined, 5, { next: 5 }]) {
      expect(() => count.subscribe(subscriber)).to.throw(
        TypeError,
        /Cart\.count must be a function or/,
      );
    }
    expect([runtime.members.size, store.getState()]).to.eql([0, {}]);
  });
});
