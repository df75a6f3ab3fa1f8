import { expect } from '@open-wc/testing';
import { observe, store } from 'strux';
import { connect } from '../support/lit.js';

const dialects = [
  ['accessors', false, true],
  ['accessors', false, false],
  ['accessors', true, true],
  ['accessors', true, false],
  ['fields', true, false],
];

for (const [file, experimentalDecorators, useDefineForClassFields] of dialects) {
  const query = new URLSearchParams({ experimentalDecorators, useDefineForClassFields });

  describe(`decorated ${file} with ${query}`, () => {
    const load = () => import(`/__dialect__/${file}.js?${query}`);

    it('publishes properties and a state field together, from their initial values', async () => {
      const asked = [];
      const ask = (...args) => asked.push(args);
      observe({ Cart: { label: ask, count: ask, total: ask } }, () => {});
      const cart = await connect((await load()).Cart);
      expect(store.getState()).to.eql({});
      cart.count = 1;
      cart.setState({ total: 2 });
      await cart.updateComplete;
      expect(store.getState()).to.eql({ Cart: { label: 'cart', count: 1, total: 2 } });
      expect(asked).to.eql([
        [1, 0],
        [2, 0],
      ]);
    });

    it('runs hasChanged once for each assignment', async () => {
      const { Picker, compared } = await load();
      const picker = await connect(Picker);
      compared.length = 0;
      picker.index = 1;
      picker.index = 2;
      await picker.updateComplete;
      expect([compared, store.getState()]).to.eql([[1, 2], { Picker: { index: 2 } }]);
    });

    it('treats a reactive property called state as an ordinary key', async () => {
      const drawer = await connect((await load()).Drawer);
      expect(drawer.state).to.equal('closed');
      drawer.state = 'open';
      await drawer.updateComplete;
      expect(store.getState()).to.eql({ Drawer: { state: 'open' } });
    });
  });
}

it('gives hasChanged the value of a #private accessor, and keeps that to itself', async () => {
  const query = 'experimentalDecorators=false&useDefineForClassFields=true';
  const cart = await connect((await import(`/__dialect__/private.js?${query}`)).Cart);
  cart.choose(2);
  cart.choose(3);
  await cart.updateComplete;
  expect([cart.shadowRoot.textContent, Object.values(store.getState())]).to.eql(['3', [{}]]);
});
