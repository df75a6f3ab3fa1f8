import { expect } from '@open-wc/testing';
import { forget, observe, publish, wire } from 'strux/core';
import '../support/page.js';

const catchUp = { catchUp: true };

describe('catching up', () => {
  let heard;
  const handler = (_appState, source, diff) => heard.push([source, diff]);
  beforeEach(() => void (heard = []));

  it('makes one call for each source with state, through validators, from undefined', () => {
    const asked = [];
    publish('Cart', { count: 1, total: 2, unwatched: 3 });
    publish('User', { name: 'ada' });
    observe(
      {
        Cart: { count: true, total: (...args) => !asked.push(args), absent: ['always', true] },
        User: { name: true },
        Silent: { count: true },
      },
      handler,
      catchUp,
    );
    expect(heard).to.eql([
      ['Cart', { count: 1 }],
      ['User', { name: 'ada' }],
    ]);
    expect(asked).to.eql([[2, undefined]]);
  });

  it('happens only for the rules that ask for it, also when they come late', () => {
    publish('Cart', { count: 1, total: 2, tax: 3 });
    observe({ Cart: { count: true } }, handler, { name: 'Badge' });
    wire({ Badge: { Cart: { total: true } } }, catchUp);
    wire({ Badge: { Cart: { tax: true } } }, catchUp);
    expect(heard).to.eql([
      ['Cart', { total: 2 }],
      ['Cart', { tax: 3 }],
    ]);
  });

  it('brings a rule that was taken back and declared again only what changed', () => {
    const asked = [];
    const rules = {
      Badge: { Cart: { count: (...args) => asked.push(args), same: ['always', true] } },
    };
    publish('Cart', { count: 1, same: NaN });
    observe({}, handler, { name: 'Badge' });
    wire(rules, catchUp)();
    publish('Cart', { count: 2 });
    publish('Cart', { count: 3 });
    wire(rules, catchUp);
    expect(asked).to.eql([
      [1, undefined],
      [3, 1],
    ]);
    expect(heard.at(-1)).to.eql(['Cart', { count: 3 }]);
  });

  it('waits its turn in mid-delivery, and repeats no queued change', () => {
    const stop = observe({ Cart: { count: true } }, () => {
      stop();
      publish('Cart', { count: 2 });
      observe({ Cart: { count: true } }, handler, catchUp);
      heard.push('joined');
      publish('Cart', { count: 3 });
    });
    publish('Cart', { count: 1 });
    expect(heard).to.eql(['joined', ['Cart', { count: 2 }], ['Cart', { count: 3 }]]);
  });

  it('brings a rule that a handler wires the key of a change that is still queued', () => {
    publish('Cart', { total: 1 });
    observe({ Cart: { count: true } }, handler, { name: 'Badge' });
    observe({ Go: { now: true } }, () => {
      publish('Cart', { count: 1 });
      wire({ Badge: { Cart: { total: true } } }, catchUp);
    });
    publish('Go', { now: 1 });
    expect(heard).to.eql([['Cart', { count: 1, total: 1 }]]);
  });

  it('starts over after forget', () => {
    const rules = { Badge: { Cart: { count: true } } };
    observe({}, handler, { name: 'Badge' });
    wire(rules, catchUp);
    publish('Cart', { count: 1 });
    forget('Cart');
    publish('Cart', { total: 1 });
    wire(rules, catchUp);
    expect(heard).to.eql([['Cart', { count: 1 }]]);
  });
});
