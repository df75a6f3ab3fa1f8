import { expect } from '@open-wc/testing';
import { clear, publish, wire } from 'strux';
import { everyKit } from '../support/kits.jsx';
import { settled } from '../support/page.js';
import { check, counted, libraries, reports } from './support.js';

const { number, optional } = libraries.valibot;

for (const kit of everyKit) {
  describe(`contracts: ${kit.label}`, () => {
    const place = (name, state, statics) => kit.place(kit.define(name, { state, ...statics }));

    it('report a key that a component publishes without, unless it is optional', async () => {
      check({ Cart: { state: { count: number, coupon: optional } } });
      const cart = await place('Cart', { quantity: 0 });
      await cart.set({ quantity: 1 });
      await cart.set({ quantity: 2 });
      expect(reports())
        .to.have.length(1)
        .and.to.match(/^The value of Cart.count is missing/);
    });

    it("accept a missing key that another instance's initial state has", async () => {
      check({ Cart: { state: { count: number, total: number } } });
      await place('Cart', { total: 0 });
      const cart = await place('Cart', { count: 0 });
      await cart.set({ count: 1 });
      expect(reports()).to.eql([]);
    });

    it('are not broken when clear returns a component to its initial state', async () => {
      check({ Cart: { state: { count: number } }, Badge: { inputs: { n: number } } });
      wire({ Badge: { Cart: { count: { into: 'n' } } } });
      const badge = await place('Badge', { n: null });
      const cart = await place('Cart', { count: 0 }, { struxShared: true });
      await cart.set({ count: 1 });
      clear('Cart');
      await settled();
      expect([badge.state.n, reports()]).to.eql([null, []]);
    });

    it('check once the value that components start with', async () => {
      const n = counted(number);
      check({ Badge: { inputs: { n } } });
      wire({ Badge: { Cart: { count: { into: 'n' } } } });
      publish('Cart', { count: '2' });
      await place('Badge', { n: 0 });
      await place('Badge', { n: 0 });
      await settled();
      expect(n.seen).to.eql(['2']);
      expect(reports()).to.match(/^The value that the rule for Cart.count gives Badge.n breaks/);
    });
  });
}
