import { expect } from '@open-wc/testing';
import { store, wire } from 'strux/core';
import { kits } from '../support/kits.jsx';
import { takeWarnings } from '../support/page.js';

for (const kit of kits) {
  describe(`names in ${kit.label}`, () => {
    /** A class without `struxName`, as a bundler would have named it. */
    const classNamed = (name, Base = kit.define(undefined)) =>
      Object.defineProperty(class extends Base {}, 'name', { value: name });
    const speak = async (Type, name) => (await kit.place(Type, name)).set({ count: 1 });

    it('come from an inherited struxName, the class, or the nearest named ancestor', async () => {
      await speak(classNamed('Ignored', kit.define('Inherited')));
      await speak(classNamed('Cart'));
      await speak(classNamed('', classNamed('', classNamed('Ancestor'))));
      expect(Object.keys(store.getState())).to.eql(['Inherited', 'Cart', 'Ancestor']);
    });

    for (const name of [
      'e',
      'Xe',
      'tQe',
      '$a',
      '_Cart',
      'Cart2',
      '_Cart2',
      'Cart$1',
      'Cart_1',
      'cart_Cart',
    ]) {
      it(`draw one warning for "${name}", which names both fixes`, async () => {
        wire({ Badge: { Cart: { count: true } } });
        await speak(classNamed(name));
        await speak(classNamed(name));
        const warnings = takeWarnings();
        expect(warnings).to.have.length(1);
        expect(warnings[0])
          .to.contain(`"${name}"`)
          .and.contain('struxName')
          .and.contain('keepNames');
      });
    }

    it('draw the warning when the rules come after the first publish', async () => {
      const source = await kit.place(classNamed('e'));
      await source.set({ count: 1 });
      expect(takeWarnings()).to.eql([]);
      wire({ Badge: { Cart: { count: true } } });
      await source.set({ count: 2 });
      expect(takeWarnings()).to.have.length(1);
    });

    it('draw no warning when they are deliberate, named by a rule, or ordinary', async () => {
      wire({ Badge: { Cart: { count: true }, A: { count: true } } });
      await speak(kit.define('e'));
      await speak(classNamed('t'), 'n');
      const Silent = Object.assign(classNamed('r'), { struxKeys: [] });
      Silent.takesStateWhen({ Cart: { total: true } });
      await speak(Silent);
      for (const name of ['A', 'Nav', 'Step2', 'CartItem']) await speak(classNamed(name));
      expect(takeWarnings()).to.eql([]);
    });
  });

  describe(`bad input to a ${kit.label} class`, () => {
    it('rejects a patch or callback of the wrong type, and changes nothing', async () => {
      const cart = await kit.place(kit.define('Cart', { state: { count: 0 } }));
      const refused = { 5: 5, '"x"': 'x' };
      // React itself takes any object.
      if (kit.label === 'Lit') Object.assign(refused, { '[1]': [1], Map: new Map() });
      for (const [shown, patch] of Object.entries(refused)) {
        expect(() => cart.setState(patch))
          .to.throw(TypeError, /Cart.*an object, a function or null/)
          .with.property('message')
          .that.contains(shown);
      }
      expect(() => cart.setState({ count: 1 }, 'done')).to.throw(TypeError, /a function.*"done"/);
      await cart.set(null);
      expect(cart.state).to.eql({ count: 0 });
      expect(store.getState()).to.eql({});
    });

    it('rejects a bad struxName', () => {
      for (const name of ['', 5, null]) {
        expect(() => kit.define(name).takesStateWhen({})).to.throw(
          TypeError,
          /struxName.*non-empty string/,
        );
      }
    });

    it('applies nothing of a declaration that has one malformed rule', async () => {
      const Badge = kit.define('Badge');
      expect(() => Badge.takesStateWhen({ Cart: { count: true, total: 'yes' } })).to.throw(
        TypeError,
        /Badge.*Cart\.total.*true, a function.*"yes"/,
      );
      const badge = await kit.place(Badge);
      await (await kit.place(kit.define('Cart'))).set({ count: 1 });
      expect(badge.heard).to.eql([]);
    });
  });
}
