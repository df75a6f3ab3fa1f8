import { expect } from '@open-wc/testing';
import { emit, observe, publish, select, store } from 'strux/core';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, takeErrors } from '../support/page.js';

function hear(rules, options) {
  const heard = [];
  observe(rules, (_appState, _source, diff) => heard.push(diff), options);
  return heard;
}

describe('an event', () => {
  it('reaches each rule for its source and key every time, as true if it has no payload', () => {
    const heard = [true, ['always', true]].map((viewed) => hear({ Shop: { viewed } }));
    emit('Shop', 'viewed', 1);
    emit('Shop', 'viewed', 1);
    emit('Shop', 'viewed');
    emit('Shop', 'viewed', undefined);
    emit('Other', 'viewed', 2);
    const expected = [1, 1, true, undefined].map((viewed) => ({ viewed }));
    expect(heard).to.eql([expected, expected]);
  });

  it('gives a validator its payload and undefined, and a handler the store', () => {
    publish('Shop', { viewed: 'state' });
    const calls = [];
    const viewed = (...args) => calls.push(args) && args[0] > 1;
    observe({ Shop: { viewed } }, (...args) => calls.push(args));
    emit('Shop', 'viewed', 1);
    emit('Shop', 'viewed', 2);
    const delivery = [{ Shop: { viewed: 'state' } }, 'Shop', { viewed: 2 }];
    expect(calls).to.eql([[1, undefined], [2, undefined], delivery]);
  });

  it("runs none of the source's other rules, no subscriber and no select", () => {
    publish('Shop', { count: 1 });
    const log = hear({ Shop: { count: ['always', true] } });
    afterTest(store.subscribe(() => log.push('subscriber')));
    select('Shop', 'viewed').subscribe((value) => log.push(value));
    const state = store.getState();
    emit('Shop', 'viewed', 1);
    expect(log).to.eql([undefined]);
    expect(store.getState()).to.equal(state);
  });

  it('is neither remembered nor caught up on', () => {
    const early = hear({ Shop: { viewed: true } }, { catchUp: true });
    publish('Shop', { viewed: 0 });
    emit('Shop', 'viewed', 1);
    publish('Shop', { other: 1 });
    const late = hear({ Shop: { viewed: true } }, { catchUp: true });
    expect([early, late]).to.eql([[{ viewed: 0 }, { viewed: 1 }], [{ viewed: 0 }]]);
  });

  it('waits in the queue with changes, and sees the store of its moment', () => {
    const log = [];
    observe({ Go: { now: true } }, () => {
      publish('Shop', { count: 1 });
      emit('Shop', 'viewed');
      publish('Shop', { count: 2 });
      log.push('sent');
    });
    observe({ Shop: { count: true, viewed: true } }, ({ Shop }, _source, diff) =>
      log.push(`${Object.keys(diff)[0]} at ${Shop.count}`),
    );
    emit('Go', 'now');
    expect(log).to.eql(['sent', 'count at 1', 'viewed at 1', 'count at 2']);
  });

  it('passes over an observer that throws or has left, and gives each its own diff', () => {
    observe({ Shop: { ['__proto__']: true } }, (_appState, _source, diff) => {
      diff.spoiled = true;
      stop();
      throw new Error('boom');
    });
    const stop = observe({ Shop: { ['__proto__']: true } }, () => expect.fail());
    const heard = hear({ Shop: { ['__proto__']: true } });
    emit('Shop', '__proto__', 1);
    expect(heard.map(Object.entries)).to.eql([[['__proto__', 1]]]);
    expect(takeErrors().map(({ cause }) => cause.message)).to.eql(['boom']);
  });

  it('has a loop stopped that runs through changes too', async () => {
    let turns = 0;
    observe({ Ping: { hit: true } }, () => ++turns < 1000 && publish('Pong', { turns }));
    observe({ Pong: { turns: true } }, () => emit('Ping', 'hit'));
    emit('Ping', 'hit');
    await expectOneLoop('Ping → Pong → Ping');
    expect(turns).to.equal(51);
  });
});
