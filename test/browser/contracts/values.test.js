import { expect } from '@open-wc/testing';
import {
  clear,
  emit,
  exposeMethods,
  forget,
  observe,
  onError,
  publish,
  request,
  store,
  wire,
} from 'strux/core';
import { persist } from 'strux/persist';
import { callMethod, setInputs } from 'strux/testing';
import * as v from 'valibot';
import { z } from 'zod';
import { memoryStorage } from '../persist/support/storage.js';
import { afterTest, settled, takeErrors } from '../support/page.js';
import { check, counted, libraries, reports } from './support.js';

for (const [library, { number, string, nothing, lines }] of Object.entries(libraries)) {
  describe(`contracts with ${library}`, () => {
    it('report a changed value once, with its key, path and message, and let it through', () => {
      check({ Cart: { state: { lines } } });
      const heard = [];
      observe({ Cart: { lines: true } }, (_appState, _source, diff) => heard.push(diff.lines));
      publish('Cart', { lines: [{ price: 1 }], other: 'free' });
      expect(reports()).to.eql([]);
      const bad = [{ price: 1 }, { price: null }];
      publish('Cart', { lines: bad });
      publish('Cart', { lines: 3 });
      const { message } = lines['~standard'].validate(bad).issues[0];
      expect(reports()).to.eql([
        `The value of Cart.lines breaks the contract of Cart (at 1.price: ${message}). Correct the code or the contract.`,
      ]);
      expect(heard[1]).to.equal(bad);
    });

    it('check the slices that are there, before the call returns', () => {
      publish('Cart', { count: '2' });
      check({ Cart: { state: { count: number } } });
      expect(reports()).to.match(/^The value of Cart.count breaks/);
    });

    it('check payloads and replies, though nobody hears the event', async () => {
      check({ Shop: { events: { viewed: string, add: { payload: string, reply: number } } } });
      observe({ Shop: { add: { answer: true } } }, async (_appState, _source, { add }) => add);
      emit('Shop', 'viewed', 1);
      emit('Shop', 'unlisted', 1);
      expect(reports()).to.match(/^The payload of Shop.viewed breaks/);
      expect(await request('Shop', 'add', 1)).to.equal(1);
      expect(reports())
        .to.have.length(1)
        .and.to.match(/^The payload of Shop.add breaks/);
      expect(await request('Shop', 'add', 'fern')).to.equal('fern');
      expect(reports())
        .to.have.length(1)
        .and.to.match(/^The reply to Shop.add breaks/);
    });

    it('let an omitted payload pass if its schema accepts true or undefined', () => {
      check({ Shop: { events: { a: nothing, b: z.literal(true), c: string } } });
      for (const key of ['a', 'b', 'c']) emit('Shop', key);
      expect(reports())
        .to.have.length(1)
        .and.to.match(/payload of Shop.c/);
    });

    it("check a method's argument and result, and name the rule's source", async () => {
      check({ Cart: { inputs: { add: { payload: string, reply: number } } } });
      wire({ Cart: { Shop: { add: { answer: 'add', map: Number }, n: { call: 'add' } } } });
      exposeMethods('Cart', { add: async (value) => value });
      await request('Shop', 'add', '1');
      expect(reports())
        .to.have.length(1)
        .and.to.match(/rule for Shop.add gives Cart.add breaks/);
      publish('Shop', { n: 'one' });
      await settled();
      expect(reports())
        .to.have.length(1)
        .and.to.match(/^The result of Cart.add breaks/);
    });
  });
}

describe('contracts', () => {
  const { number } = libraries.zod;

  it('run a schema once for a value, however many observers it has, and not for an unchanged one', () => {
    const [count, input] = [counted(number), counted(number)];
    check({ Cart: { state: { count } }, Badge: { inputs: { n: input } } });
    wire({ Badge: { Cart: { count: { into: 'n', map: (n) => n * 2 } } } });
    const join = () => observe({}, () => {}, { name: 'Badge' });
    for (let each = 0; each < 3; each++) join();
    publish('Cart', { count: 1 });
    publish('Cart', { other: 1 });
    join();
    clear('Cart');
    expect([count.seen, input.seen]).to.eql([[1], [2]]);
  });

  it('are not broken by clear, forget, or a slice that publish fills bit by bit', () => {
    check({ Cart: { state: { a: number, b: number } } });
    for (const drop of [clear, forget]) {
      publish('Cart', { a: 1 });
      drop('Cart');
    }
    expect(reports()).to.eql([]);
  });

  it('wait for an async schema, and report none after they are stopped', async () => {
    const positive = v.pipeAsync(
      v.number(),
      v.checkAsync(async (n) => n > 0, 'Too small'),
    );
    const stop = check({ Cart: { state: { a: positive, b: positive } } });
    publish('Cart', { a: 0 });
    await settled();
    expect(reports()).to.match(/Cart.a breaks.*Too small/);
    publish('Cart', { b: 0 });
    stop();
    await settled();
    expect(reports()).to.eql([]);
  });

  it('report a schema that throws or rejects', async () => {
    const cause = new Error('Broken');
    const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });
    const a = schemaOf(() => {
      throw cause;
    });
    check({ Cart: { state: { a, b: schemaOf(() => Promise.reject(cause)) } } });
    publish('Cart', { a: 1, b: 1 });
    await settled();
    const errors = takeErrors();
    expect(errors.map((error) => error.cause)).to.eql([cause, cause]);
    expect(errors[0].message).to.include('Cart.a could not be checked, since its schema threw');
    expect(store.getState().Cart).to.eql({ a: 1, b: 1 });
  });

  it('report a payload, a reply and a forgotten reply once each', async () => {
    const add = { reply: number };
    check({ Shop: { events: { viewed: number, add } }, Cart: { inputs: { add } } });
    wire({ Cart: { Shop: { add: { answer: 'add' } } } });
    exposeMethods('Cart', { add() {} });
    for (const payload of ['one', 'two']) {
      emit('Shop', 'viewed', payload);
      await request('Shop', 'add');
    }
    expect(reports().map((report) => report.split(' breaks')[0])).to.eql([
      'The payload of Shop.viewed',
      'The result of Cart.add',
      'The reply to Shop.add',
    ]);
  });

  it('refuse a malformed option, and then check nothing', () => {
    const contracts = { Cart: { state: { count: number } } };
    expect(() => check(contracts, { freeze: 'yes' })).to.throw(TypeError, /freeze must be/);
    publish('Cart', { count: '1' });
    expect(reports()).to.eql([]);
  });

  it('never use what a schema returns, and never show the value', () => {
    check({ Cart: { state: { count: z.string().transform(Number), token: number } } });
    publish('Cart', { count: '2', token: 'hunter2' });
    expect(store.getState().Cart.count).to.equal('2');
    const [error] = takeErrors();
    expect(error.message).not.to.include('hunter2');
    expect(error).not.to.have.property('cause');
  });

  it('report after the write, so that a listener which publishes loses nothing', () => {
    check({ Cart: { state: { count: number } } });
    afterTest(onError(() => publish('Cart', { isBroken: true })));
    publish('Cart', { count: '2' });
    expect(store.getState().Cart).to.eql({ count: '2', isBroken: true });
  });

  it('are checked and stopped each by itself', () => {
    const stop = check({ Cart: { state: { a: number, b: number } } });
    check({ Cart: { state: { a: number, b: number } } });
    publish('Cart', { a: '1' });
    expect(reports()).to.have.length(2);
    stop();
    publish('Cart', { b: '1' });
    expect(reports()).to.have.length(1);
  });

  it('see saved data of an old shape', () => {
    const storage = memoryStorage();
    const stop = persist('Cart', { keys: ['count', 'unlisted'], storage });
    publish('Cart', { count: 'two' });
    stop();
    forget('Cart');
    check({ Cart: { state: { count: number, total: number } } });
    afterTest(persist('Cart', { keys: ['count', 'unlisted'], storage }));
    expect(reports())
      .to.have.length(1)
      .and.to.match(/Cart.count breaks/);
  });

  it('run a lazy thenable once, such as a query builder', async () => {
    check({ Cart: { inputs: { add: { reply: number } } } });
    wire({ Cart: { Shop: { add: { answer: 'add' } } } });
    let runs = 0;
    // oxlint-disable-next-line unicorn/no-thenable -- It stands for a query builder.
    exposeMethods('Cart', { add: () => ({ then: (resolve) => resolve(++runs) }) });
    expect([await request('Shop', 'add'), await callMethod('Cart', 'add')]).to.eql([1, 2]);
  });

  it('see a replaced state', () => {
    check({ Cart: { state: { count: number } } });
    store.dispatch({ type: 'strux', appState: { Cart: { count: '2' } } });
    expect(reports()).to.match(/Cart.count breaks/);
  });

  it('see what setInputs and callMethod give', async () => {
    check({ Cart: { inputs: { user: number, add: { payload: number, reply: number } } } });
    observe({}, () => {}, { name: 'Cart' });
    exposeMethods('Cart', { add: String });
    setInputs('Cart', { user: 'ada' });
    await callMethod('Cart', 'add', 'fern');
    expect(reports().join()).to.match(/gives Cart.user.*gives Cart.add.*result of Cart.add/);
  });

  for (const [contracts, message] of [
    [[], /contracts must be an object/],
    [{ Bad: null }, /Bad's contract must be an object, but got null/],
    [
      { Bad: { stat: {} } },
      /A part of Bad's contract must be state, events or inputs, but got "stat"/,
    ],
    [
      { Bad: { state: z.object({}) } },
      /Bad's contract: state must be a plain object, with a schema for each key/,
    ],
    [{ Bad: { state: { n: Number } } }, /Bad's contract: state.n must be a Standard Schema/],
    [{ Bad: { state: { n: { payload: number } } } }, /state.n must be a Standard Schema/],
    [
      { Bad: { events: { n: 'number' } } },
      /events.n must be a Standard Schema or \{ payload, reply \}, but got "number"/,
    ],
    [
      { Bad: { inputs: { n: { result: number } } } },
      /inputs.n: a field must be payload or reply, but got "result"/,
    ],
    [
      { Bad: { inputs: { n: { reply: 1 } } } },
      /inputs.n.reply must be a Standard Schema, but got 1/,
    ],
  ]) {
    it(`throw ${message}, and check nothing`, () => {
      const all = { Cart: { state: { n: number } }, Bad: contracts.Bad };
      expect(() => check('Bad' in contracts ? all : contracts)).to.throw(TypeError, message);
      publish('Cart', { n: 'one' });
      expect(reports()).to.eql([]);
    });
  }
});
