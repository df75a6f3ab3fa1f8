import { expect } from '@open-wc/testing';
import { observable } from 'mobx';
import { emit, observe, publish } from 'strux/core';
import { reactive } from 'vue';
import { z } from 'zod';
import { takeErrors } from '../support/page.js';
import { check } from './support.js';

const contracts = { Cart: { state: { lines: z.unknown() }, events: { paid: z.unknown() } } };

describe('freeze', () => {
  it("makes a reader that sorts another team's array throw, and leaves the array as it was", () => {
    check(contracts, { freeze: true });
    const sort = (_appState, _source, diff) => Object.values(diff)[0].sort((a, b) => a - b);
    observe({ Cart: { lines: true, paid: true } }, sort);
    const [lines, paid] = [
      [2, 1],
      [2, 1],
    ];
    publish('Cart', { lines });
    emit('Cart', 'paid', paid);
    expect(takeErrors().map(({ cause }) => cause.name)).to.eql(['TypeError', 'TypeError']);
    expect([lines, paid]).to.eql([
      [2, 1],
      [2, 1],
    ]);
  });

  it('touches only listed keys, and nothing without the option', () => {
    const [lines, other] = [[], []];
    check(contracts);
    publish('Cart', { lines, other });
    expect(lines).not.to.be.frozen;
    check(contracts, { freeze: true });
    expect(lines).to.be.frozen;
    expect(other).not.to.be.frozen;
  });

  it('holds on a cyclic value and a very deep one', () => {
    check(contracts, { freeze: true });
    const last = {};
    let first = last;
    for (let depth = 0; depth < 50_000; depth++) first = { next: first };
    last.next = first;
    publish('Cart', { lines: first });
    expect(Object.isFrozen(last)).to.equal(true);
  });

  it('does not walk again what it has frozen, but walks what its owner has frozen', () => {
    check(contracts, { freeze: true });
    let walks = 0;
    const inner = [];
    const line = new Proxy(Object.freeze({ inner }), {
      ownKeys: (target) => (walks++, Reflect.ownKeys(target)),
    });
    publish('Cart', { lines: [line] });
    const firstWalks = walks;
    publish('Cart', { lines: [line, {}] });
    expect(walks).to.equal(firstWalks).and.to.be.above(0);
    expect(inner).to.be.frozen;
  });

  it('skips instances, refs, getters and reactive proxies, which go on working', () => {
    check(contracts, { freeze: true });
    const lines = {
      date: new Date(),
      bytes: new Uint8Array(1),
      ref: { current: null },
      mobx: observable({ n: 1 }),
      vue: reactive({ inner: { n: 1 } }),
      flat: reactive([]),
      get broken() {
        throw new Error('Read');
      },
    };
    publish('Cart', { lines });
    expect(lines.flat.push(1)).to.equal(1);
    lines.ref.current = lines.mobx.n = lines.vue.inner.n = 2;
    expect([lines.ref.current, lines.mobx.n, lines.vue.inner.n]).to.eql([2, 2, 2]);
    expect([lines, lines.date].map(Object.isFrozen)).to.eql([true, false]);
  });
});
