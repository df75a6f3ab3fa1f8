import { expect } from '@open-wc/testing';
import { exposeMethods, wire } from 'strux/core';
import { persist } from 'strux/persist';
import { announce, HEAD, seed, slice } from '../persist/support/storage.js';
import { until } from '../support/page.js';
import { check, counted, libraries, reports } from './support.js';

const { lines: linesSchema } = libraries.valibot;

describe("another tab's value", () => {
  const [good, bad] = [[{ price: 1 }], [{ price: '1' }]];

  async function receive(lines, clock) {
    const before = slice().lines;
    seed({ lines }, { clock });
    announce(`${HEAD}:g:1:lines`);
    await until(() => slice().lines !== before);
  }

  beforeEach(() => {
    seed({ lines: [] });
    persist('Cart', { keys: ['lines'] });
  });

  it('is checked once, and arrives though it breaks the contract', async () => {
    const lines = counted(linesSchema);
    check({ Cart: { state: { lines } } });
    await receive(good, 2);
    expect(reports()).to.eql([]);
    await receive(bad, 3);
    expect([lines.seen, slice().lines]).to.eql([[[], good, bad], bad]);
    expect(reports())
      .to.have.length(1)
      .and.to.match(/^The value of Cart.lines breaks .*at 0.price/);
  });

  it('is frozen before a method gets it', async () => {
    const frozen = [];
    check({ Cart: { state: { lines: linesSchema } } }, { freeze: true });
    wire({ Badge: { Cart: { lines: { call: 'show' } } } });
    exposeMethods('Badge', { show: ([line]) => frozen.push(Object.isFrozen(line)) });
    await receive(good, 2);
    expect(frozen).to.eql([true]);
  });
});
