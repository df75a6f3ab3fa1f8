import { expect } from '@open-wc/testing';
import { startTransition } from 'react';
import { clear, forget, observe, publish } from 'strux/core';
import { persist } from 'strux/persist';
import { itIf } from '../support/it-if.js';
import { everyKit } from '../support/kits.jsx';
import { settled, until } from '../support/page.js';
import { announce, savedIn, seed, slice } from './support/storage.js';

const initial = { count: 0, note: '', open: false };
const start = (options) => persist('Cart', { keys: ['count', 'note'], ...options });

for (const kit of everyKit) {
  for (const struxPublishInitial of [false, true]) {
    describe(`persist on ${kit.label}${struxPublishInitial ? ', publishing its initial state' : ''}`, () => {
      async function place(name) {
        const type = kit.define('Cart', { state: initial, struxPublishInitial });
        const instance = await kit.place(type, name);
        await settled();
        return instance;
      }

      async function set(instance, update) {
        await instance.set(update);
        await settled();
      }

      for (const order of ['before', 'after']) {
        it(`gives the saved values to an instance that mounts ${order} the call`, async () => {
          seed({ count: 5 });
          if (order === 'after') start();
          const cart = await place();
          if (order === 'before') start();
          expect(slice().count).to.equal(5);
          await settled();
          expect([cart.state, savedIn()]).to.eql([{ ...initial, count: 5 }, { count: 5 }]);
          await set(cart, ({ count }) => ({ count: count + 1 }));
          expect(savedIn()).to.eql({ count: 6 });
        });
      }

      it('lets saved values win over what was set before the call', async () => {
        seed({ count: 5 });
        const cart = await place();
        await set(cart, { count: 1, open: true });
        start();
        await settled();
        expect([cart.state, savedIn()]).to.eql([{ count: 5, note: '', open: true }, { count: 5 }]);
      });

      it('saves no default, but a return to one', async () => {
        start();
        const cart = await place();
        await set(cart, { open: true });
        expect(localStorage.length).to.equal(0);
        await set(cart, { count: 1 });
        await set(cart, { count: 0 });
        expect(savedIn()).to.eql({ count: 0 });
      });

      it('shares the listed keys and no others, until it stops', async () => {
        const stop = start();
        const [one, other] = [await place(), await place()];
        await set(one, { count: 1, open: true });
        expect(other.state).to.eql({ ...initial, count: 1 });
        stop();
        await set(one, { count: 2 });
        expect([other.state.count, savedIn()]).to.eql([1, { count: 1 }]);
      });

      it('keeps defaults from winning after a forget', async () => {
        seed({ count: 5 });
        start();
        forget('Cart');
        const heard = [];
        observe({ Cart: { count: true } }, (_appState, _source, { count }) => heard.push(count));
        const cart = await place();
        await set(cart, { open: true });
        expect(heard).to.eql([5]);
        expect([cart.state.count, slice().count, savedIn()]).to.eql([5, 5, { count: 5 }]);
      });

      it("brings another tab's change to one that is present, and one that was away", async () => {
        start();
        const [present, away] = [await place(), await place()];
        away.hide?.();
        seed({ count: 7 });
        announce();
        away.show?.();
        await settled();
        expect([present.state.count, away.state.count]).to.eql([7, 7]);
      });

      // zone.js runs its microtasks, and so the update, at the end of the event that `announce` sends.
      itIf(
        !('Zone' in globalThis),
        "keeps another tab's change that crosses its own update and a forget",
        async () => {
          seed({ count: 1 });
          start();
          const cart = await place();
          cart.setState({ note: 'own' });
          seed({ count: 7 }, { clock: 2 });
          announce();
          forget('Cart');
          await settled();
          const both = { count: 7, note: 'own' };
          expect([cart.state, slice(), savedIn()]).to.eql([
            { ...initial, ...both },
            { ...initial, ...both },
            both,
          ]);
        },
      );

      it('saves a change that is made in a transition, under way at the call', async () => {
        seed({ count: 5 });
        const cart = await place();
        startTransition(() => cart.setState({ note: 'own' }));
        start();
        await until(() => savedIn().note);
        await settled();
        expect([cart.state.count, savedIn()]).to.eql([5, { count: 5, note: 'own' }]);
      });

      it('saves nothing of the last user after a clear, even from one that was away', async () => {
        seed({ count: 5, note: 'private' });
        start();
        const [present, away] = [await place(), await place()];
        away.hide?.();
        present.setState({ note: 'pending' });
        clear('Cart');
        await settled();
        expect([present.state, localStorage.length]).to.eql([initial, 0]);
        away.show?.();
        await set(away, { count: 1 });
        expect([away.state.note, savedIn()]).to.eql(['', { count: 1 }]);
      });

      it("takes the next user's values, and none of the last one's", async () => {
        seed({ count: 2 }, { head: 'strux:bob:Cart' });
        start({ prefix: 'ada' });
        const cart = await place();
        await set(cart, { count: 1, note: 'private', open: true });
        start({ prefix: 'bob' });
        await settled();
        expect(cart.state).to.eql({ ...initial, count: 2 });
        await set(cart, { open: true });
        expect(savedIn(localStorage, 'strux:bob:Cart')).to.eql({ count: 2 });
        expect(savedIn(localStorage, 'strux:ada:Cart')).to.eql({ count: 1, note: 'private' });
      });

      it('takes the saved values with the name, and leaves them with it', async () => {
        seed({ count: 5 });
        start();
        const cart = await place('Other');
        await set(cart, { note: 'other', open: true });
        cart.rename('Cart');
        await settled();
        expect(cart.state).to.eql({ count: 5, note: '', open: true });
        cart.rename('Other');
        await settled();
        publish('Cart', { count: 6 });
        await settled();
        expect([cart.state.count, savedIn()]).to.eql([0, { count: 6 }]);
      });
    });
  }
}
