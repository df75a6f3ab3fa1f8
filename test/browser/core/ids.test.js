import { expect } from '@open-wc/testing';
import { observe, publish, wire } from 'strux/core';
import { runtime } from '../../../src/core/runtime.ts';
import '../support/page.js';

const id = 'shop/wiring';
const count = { Cart: { count: true } };

describe('a call with an id', () => {
  let log;
  const logger = (name) => (_appState, _source, diff) =>
    log.push(`${name} ${JSON.stringify(diff)}`);
  beforeEach(() => void (log = []));

  it("takes back the earlier wire's rules, and no other call's", () => {
    observe({}, logger('badge'), { name: 'Badge' });
    wire({ Badge: { Cart: { tax: true } } }, { id: 'other' });
    wire({ Badge: { Cart: { count: true, total: true } } }, { id });
    wire({ Badge: count }, { id });
    publish('Cart', { count: 1, total: 1, tax: 1 });
    wire({}, { id });
    publish('Cart', { count: 2 });
    expect(log).to.eql(['badge {"tax":1,"count":1}']);
  });

  it("stops the earlier observe's handler, whichever function comes next", () => {
    observe(count, logger('first'), { id });
    observe(count, logger('second'), { id });
    publish('Cart', { count: 1 });
    wire({}, { id });
    publish('Cart', { count: 2 });
    expect(log).to.eql(['second {"count":1}']);
  });

  it('delivers nothing twice, and nothing by an overridden rule in between', () => {
    publish('Cart', { count: 1, total: 1 });
    observe({}, logger('badge'), { name: 'Badge' });
    const rules = { Badge: { Cart: { count: true, total: () => false } } };
    const takeBack = wire({ Badge: { Cart: { tax: true } } }, { catchUp: true });
    wire({ Badge: { Cart: { tax: true } } }, { id: 'override' });
    publish('Cart', { tax: 1 });
    wire({ Badge: { Cart: { tax: true } } }, { id: 'override' });
    takeBack();
    wire(rules, { id, catchUp: true });
    wire(rules, { id, catchUp: true });
    expect(log).to.eql(['badge {"tax":1}', 'badge {"count":1}']);
  });

  it('loses no change that is under way', () => {
    observe(count, () => wire({ Badge: count }, { id }));
    wire({ Badge: count }, { id });
    observe({}, logger('badge'), { name: 'Badge' });
    publish('Cart', { count: 1 });
    expect(log).to.eql(['badge {"count":1}']);
  });

  it("is left alone by the earlier call's function, and frees the id with its own", () => {
    const stopFirst = observe(count, logger('first'), { id });
    const stopSecond = observe(count, logger('second'), { id });
    stopFirst();
    publish('Cart', { count: 1 });
    observe(count, logger('third'), { id })();
    stopSecond();
    publish('Cart', { count: 2 });
    expect([log, runtime.declarations.size]).to.eql([['second {"count":1}'], 0]);
  });

  it('takes the earlier call back even if its own signal has aborted', () => {
    observe(count, logger('first'), { id });
    observe(count, logger('second'), { id, signal: AbortSignal.abort() });
    publish('Cart', { count: 1 });
    expect([log, runtime.declarations.size]).to.eql([[], 0]);
  });

  it('takes nothing back if it is malformed', () => {
    observe(count, logger('first'), { id });
    expect(() => wire({ Badge: { Cart: { count: 1 } } }, { id })).to.throw(TypeError);
    expect(() => observe(count, 'handler', { id })).to.throw(TypeError);
    expect(() => observe(count, () => {}, { id, signal: 5 })).to.throw(TypeError);
    expect(() => wire({}, id)).to.throw(TypeError, /options must be an object/);
    expect(() => wire({ Badge: count }, { id: 5 })).to.throw(TypeError, /wire's id.*but got 5/);
    expect(() => observe(count, () => {}, { id: '' })).to.throw(TypeError, /observe's id/);
    publish('Cart', { count: 1 });
    expect(log).to.eql(['first {"count":1}']);
  });
});
