import { expect } from '@open-wc/testing';
import { observe, publish, store, wire } from 'strux/core';
import { runtime } from '../../../src/core/runtime.ts';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, takeErrors } from '../support/page.js';

const count = { Cart: { count: true } };
const thrower = (value) => () => {
  throw value;
};

describe('delivery', () => {
  let log;
  const logger = (name, then) => (_appState, source, diff) => {
    log.push(`${name}: ${source} ${JSON.stringify(diff)}`);
    then?.(diff);
  };
  beforeEach(() => void (log = []));

  it('calls observers in the order in which they joined, whichever keys they watch', () => {
    observe({ Cart: { b: true } }, logger('first'), { name: 'First' });
    observe({ Cart: { a: ['always', true] } }, logger('second'));
    observe({ Cart: { b: true } }, logger('third'));
    wire({ First: { Cart: { a: true } } });
    publish('Cart', { a: 1, b: 1 });
    expect(log).to.eql([
      'first: Cart {"b":1,"a":1}',
      'second: Cart {"a":1}',
      'third: Cart {"b":1}',
    ]);
  });

  it("stores a handler's change at once, and delivers it after the current one", () => {
    observe(count, () => {
      publish('Echo', { count: 1 });
      log.push(`stored: ${store.getState().Echo.count}`);
    });
    observe({ ...count, Echo: { count: true } }, (appState, source) =>
      log.push(`${source} with ${Object.keys(appState)}`),
    );
    publish('Cart', { count: 1 });
    expect(log).to.eql(['stored: 1', 'Cart with Cart', 'Echo with Cart,Echo']);
  });

  it('skips an observer that leaves in mid-delivery, and one that joins in it', () => {
    const stopFirst = observe(count, () => {
      stopFirst();
      stopSecond();
      publish('Cart', { count: 2 });
      observe(count, logger('joiner'));
    });
    const stopSecond = observe(count, logger('leaver'));
    observe(count, logger('stayer'));
    publish('Cart', { count: 1 });
    expect(log).to.eql(['stayer: Cart {"count":1}', 'stayer: Cart {"count":2}']);
  });

  it('does not call an observer that its own validator removed', () => {
    const stop = observe({ Cart: { count: () => (stop(), true) } }, logger('gone'));
    publish('Cart', { count: 1 });
    expect(log).to.eql([]);
  });

  it('neither drops nor doubles a change when rules are redeclared in mid-delivery', () => {
    const remove = wire({ Badge: { Cart: { total: true } } });
    observe(count, () => (wire({ Badge: { Cart: { count: true } } }), remove()));
    observe(count, logger('badge'), { name: 'Badge' });
    publish('Cart', { count: 1, total: 1 });
    expect(log).to.eql(['badge: Cart {"count":1}']);
  });

  it('gives each observer a diff of its own', () => {
    observe(count, (_appState, _source, diff) => delete diff.count);
    observe(count, logger('second'));
    publish('Cart', { count: 1 });
    expect(log).to.eql(['second: Cart {"count":1}']);
  });

  it('takes "changed" to be !==, so NaN always changes and -0 is 0', () => {
    publish('Cart', { count: 0 });
    const heard = [];
    observe(count, (_appState, _source, diff) => heard.push(diff.count));
    for (const value of [-0, NaN, NaN]) publish('Cart', { count: value });
    expect(heard).to.eql([NaN, NaN]);
  });

  it('stops when its signal aborts, and never starts with one that has', () => {
    const controller = new AbortController();
    observe(count, logger('first'), { signal: controller.signal });
    publish('Cart', { count: 1 });
    controller.abort();
    observe(count, logger('second'), { signal: controller.signal, catchUp: true });
    publish('Cart', { count: 2 });
    expect(log).to.eql(['first: Cart {"count":1}']);
  });

  it('takes its listener off a signal when it is stopped by hand', () => {
    const { signal } = new AbortController();
    signal.addEventListener = (...args) => log.push(args);
    signal.removeEventListener = (...args) => log.push(args);
    observe(count, () => {}, { signal })();
    expect(log).to.eql([log[0], log[0]]);
  });

  it('remembers a bounded number of names', () => {
    for (let row = 0; row < 1100; row++) observe({}, () => {}, { name: `Row ${row}` })();
    expect(runtime.names.size).to.equal(1000);
  });

  it('counts a validator that throws as not passed, and keeps the other keys', () => {
    const failure = new Error('boom');
    observe({ Cart: { count: thrower(failure), total: true } }, logger('badge'), { name: 'Badge' });
    publish('Cart', { count: 1, total: 2 });
    expect(log).to.eql(['badge: Cart {"total":2}']);
    const [error, ...others] = takeErrors();
    expect(error.message).to.match(/Badge.*Cart\.count.*boom/);
    expect(error.cause).to.equal(failure);
    expect(others).to.eql([]);
  });

  it('reports whatever a handler throws, and goes on', () => {
    const values = ['text', undefined, null, Symbol('s'), Object.create(null)];
    for (const value of values) observe(count, thrower(value));
    observe(count, logger('last'));
    publish('Cart', { count: 1 });
    expect(log).to.have.length(1);
    expect(takeErrors().map(({ cause }) => cause)).to.eql(values);
  });

  it('reports to console.error where there is no reportError', () => {
    const { reportError } = window;
    const { error } = console;
    afterTest(() => ((window.reportError = reportError), (console.error = error)));
    window.reportError = undefined;
    console.error = ({ cause }) => log.push(cause);
    observe(count, thrower('boom'));
    publish('Cart', { count: 1 });
    expect(log).to.eql(['boom']);
  });
});

describe('the loop guard', () => {
  const relay = (from, to, limit = Infinity) =>
    observe({ [from]: { turn: true } }, (_appState, _source, { turn }) => {
      if (turn < limit) publish(to, { turn: turn + 1 });
    });

  it('delivers 100 links, and stores the next without delivering it', async () => {
    const stop = relay('Self', 'Self', 100);
    publish('Self', { turn: 0 });
    expect(takeErrors()).to.eql([]);
    stop();
    relay('Self', 'Self');
    publish('Self', { turn: 0 });
    expect(store.getState().Self.turn).to.equal(101);
    await expectOneLoop('Self → Self');
  });

  it('stops a loop through store subscribers', async () => {
    let turn = 0;
    afterTest(store.subscribe(() => publish('Log', { turn: ++turn })));
    publish('Log', { turn });
    expect(turn).to.equal(101);
    await expectOneLoop('Log → Log');
  });

  it('stops a loop of observers that each start another as they catch up', async () => {
    let started = 0;
    function start() {
      if (++started < 1000) observe(count, start, { catchUp: true });
    }
    publish('Cart', { count: 1 });
    start();
    expect(started).to.equal(102);
    await expectOneLoop('Cart → Cart');
  });

  it('names the cycle without what led up to it', async () => {
    relay('Start', 'Tick');
    relay('Tick', 'Tack');
    relay('Tack', 'Tock');
    relay('Tock', 'Tick');
    publish('Start', { turn: 0 });
    await expectOneLoop('Tick → Tack → Tock → Tick');
  });

  it('stops a loop that branches at 100,000 changes, with one error', async () => {
    let turn = 0;
    let deliveries = 0;
    observe({ Fork: { turn: true } }, () => {
      deliveries++;
      publish('Fork', { turn: ++turn });
      publish('Fork', { turn: ++turn });
    });
    publish('Fork', { turn });
    expect(deliveries).to.equal(100_000);
    await expectOneLoop('Fork → Fork');
  });

  it('names the origin when one handler floods its observers without a cycle', async () => {
    let deliveries = 0;
    observe({ Flood: { turn: true } }, () => deliveries++);
    observe(count, () => {
      for (let turn = 0; turn < 100_000; turn++) publish('Flood', { turn });
    });
    publish('Cart', { count: 1 });
    expect([deliveries, store.getState().Flood.turn]).to.eql([99_999, 99_999]);
    await expectOneLoop('Cart');
  });

  it('leaves any number of fresh changes alone', () => {
    relay('Ping', 'Pong');
    for (let turn = 0; turn < 100_001; turn++) publish('Ping', { turn });
    expect(store.getState().Pong.turn).to.equal(100_001);
  });
});
