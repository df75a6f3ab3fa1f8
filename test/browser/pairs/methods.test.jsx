import { expect } from '@open-wc/testing';
import { clear, emit, forget, publish, request, store, wire } from 'strux';
import { callMethod, setInputs } from 'strux/testing';
import { everyKit, itIfAway, kits } from '../support/kits.jsx';
import { settled, takeErrors, until } from '../support/page.js';

const failureOf = (promise) => promise.then(expect.fail, (error) => error);

for (const kit of everyKit) {
  describe(`methods: ${kit.label}`, () => {
    let calls;
    beforeEach(() => (calls = []));

    const logs =
      (label, result) =>
      (...args) => (calls.push([label, ...args]), result);
    const place = (methods, more) =>
      kit.place(kit.define('Cart', { state: { n: 0, m: 0 }, methods, ...more }));

    it('are called for changes, events and requests, with one argument and no handler', async () => {
      const call = { call: 'note' };
      wire({ Cart: { Shop: { n: call, viewed: call, add: call } } });
      const cart = await place({ note: logs('note', 'ignored') });
      publish('Shop', { n: 1 });
      publish('Shop', { n: 1, other: 2 });
      emit('Shop', 'viewed');
      const error = await failureOf(request('Shop', 'add', 'fern', { timeout: 0 }));
      expect(calls).to.eql([1, true, 'fern'].map((value) => ['note', value]));
      expect(error.code).to.equal('unanswered');
      expect(cart.heard).to.eql([]);
    });

    it('get what map makes of each value that when lets pass', async () => {
      const seen = [];
      const when = (...values) => (seen.push(values), values[0] > 1);
      wire({ Cart: { Shop: { n: { call: 'note', when, map: (n) => n * 10 } } } });
      await place({ note: logs('note') });
      for (const n of [1, 2]) publish('Shop', { n });
      expect(seen).to.eql([
        [1, undefined],
        [2, 1],
      ]);
      expect(calls).to.eql([['note', 20]]);
    });

    it('are not called when the key leaves the store', async () => {
      wire({ Cart: { Shop: { n: { call: 'note' } } } }, { catchUp: true });
      await place({ note: logs('note') });
      for (const drop of [clear, forget]) {
        publish('Shop', { n: 1 });
        drop('Shop');
      }
      publish('Shop', { n: 2 });
      publish('Shop', { n: undefined });
      store.dispatch({ type: 'strux', appState: { Shop: { n: 3 } } });
      expect(calls.map(([, n]) => n)).to.eql([1, 1, 2, undefined]);
    });

    it('catch up once each, only if their declaration does', async () => {
      publish('Shop', { n: 1, m: 2 });
      const list = [{ call: 'first' }, { call: 'second' }, { call: 'first', map: String }];
      wire({ Cart: { Shop: { n: list } } }, { catchUp: true });
      wire({ Cart: { Shop: { m: { call: 'first' } } } });
      await place({ first: logs('first'), second: logs('second') });
      await settled();
      expect(calls).to.eql([
        ['first', 1],
        ['second', 1],
        ['first', '1'],
      ]);
    });

    itIfAway(kit)('miss events while away, report nothing, and catch up on return', async () => {
      wire(
        { Cart: { Shop: { n: { call: 'note' }, viewed: { call: 'note' } } } },
        { catchUp: true },
      );
      const cart = await place({ note: logs('note') });
      cart.hide();
      await settled();
      emit('Shop', 'viewed', 'fern');
      for (const n of [1, 2]) publish('Shop', { n });
      await settled();
      expect(calls).to.eql([]);
      cart.show();
      await settled();
      expect(calls).to.eql([['note', 2]]);
    });

    it('answer waiting requests, after the component has taken its inputs', async () => {
      wire({
        Cart: {
          Session: { n: { into: 'n' } },
          Shop: { add: { answer: 'add', when: (n) => n > 0, map: (n) => n * 10 } },
        },
      });
      publish('Session', { n: 5 });
      const reply = request('Shop', 'add', 2);
      const cart = await place({
        async add(n) {
          return this.state.n + n;
        },
      });
      expect(await reply).to.equal(25);
      expect((await failureOf(request('Shop', 'add', 0, { timeout: 0 }))).code).to.equal(
        'unanswered',
      );
      expect(cart.heard).to.eql([]);
    });

    it('leave a request to an observer that has the method, and else the error names it', async () => {
      wire({ Cart: { Shop: { add: { answer: 'add' } } } });
      await place({ other() {} });
      const error = await failureOf(request('Shop', 'add', 1, { timeout: 0 }));
      expect(error).to.include({ code: 'unanswered' });
      expect(error.message).to.include("Cart's method add");
      await place({ add: () => 'second' });
      expect(await request('Shop', 'add')).to.equal('second');
    });

    it('run after into and before the handler, in the order of their rules', async () => {
      const map = (n) => (calls.push(['into']), n);
      const list = [{ call: 'second' }, { into: 'n', map }, { call: 'first' }, { into: 'm' }];
      wire({ Cart: { Shop: { plain: true, n: list } } });
      const cart = await place(
        { first: logs('first'), second: logs('second') },
        { takes: (_appState, _source, diff) => calls.push(['handler', diff]) },
      );
      publish('Shop', { n: 7, plain: 1 });
      expect(calls).to.eql([['into'], ['second', 7], ['first', 7], ['handler', { plain: 1 }]]);
      await until(() => cart.state.n === 7 && cart.state.m === 7);
    });

    it('hear a request and answer it from one list', async () => {
      wire({ Cart: { Shop: { add: [{ answer: 'add' }, { call: 'note' }, { into: 'n' }] } } });
      const cart = await place({ add: logs('add', 'reply'), note: logs('note') });
      await settled();
      expect(await request('Shop', 'add', 3)).to.equal('reply');
      expect(calls).to.eql([
        ['note', 3],
        ['add', 3],
      ]);
      await until(() => cart.state.n === 3);
    });

    it('give way as a whole list to a later declaration, and return when that is taken back', async () => {
      wire({ Cart: { Shop: { n: [{ call: 'first' }, { call: 'second' }, { into: 'n' }] } } });
      const cart = await place({ first: logs('first'), second: logs('second') });
      const takeBack = wire({ Cart: { Shop: { n: true } } });
      publish('Shop', { n: 1 });
      await settled();
      expect([calls, cart.state.n, cart.heard]).to.eql([[], 0, [['Shop', { n: 1 }]]]);
      takeBack();
      publish('Shop', { n: 2 });
      expect(calls).to.eql([
        ['first', 2],
        ['second', 2],
      ]);
    });

    it('are named when they throw or reject, and the others still run', async () => {
      const cause = new RangeError('Sold out');
      const n = [{ call: 'throws' }, { call: 'rejects' }, { call: 'note' }];
      wire({ Cart: { Shop: { n, add: { answer: 'throws' } } } });
      await place({
        throws() {
          throw cause;
        },
        rejects: () => Promise.reject(cause),
        note: logs('note'),
      });
      publish('Shop', { n: 1 });
      const error = await failureOf(request('Shop', 'add'));
      await settled();
      expect(calls).to.eql([['note', 1]]);
      expect(error).to.include({ code: 'failed', cause });
      expect(error.message).to.include('Cart\'s method throws threw: "Sold out"');
      expect(takeErrors().map(({ message }) => message)).to.eql(
        ['throws', 'rejects'].map(
          (name) => `[strux] Cart's method ${name} for Shop threw: "Sold out"`,
        ),
      );
    });

    it('are reported once if missing, when a call fires and not when it catches up', async () => {
      publish('Shop', { n: 1 });
      wire({ Cart: { Shop: { n: { call: 'remove', when: (n) => n !== 2 } } } }, { catchUp: true });
      await place(undefined);
      await place({ other() {} });
      publish('Shop', { n: 2 });
      expect(takeErrors()).to.eql([]);
      for (const n of [3, 4]) publish('Shop', { n });
      expect(takeErrors().map(({ message }) => message))
        .to.have.length(1)
        .and.to.match(/Cart has no method "remove".*Shop\.n/);
    });

    it('are not missing while another observer of the name has them', async () => {
      wire({ Cart: { Shop: { viewed: { call: 'remove' } } } });
      await place(undefined);
      const cart = await kit.place(kit.define('Cart', { methods: { remove: logs('remove') } }));
      emit('Shop', 'viewed', 1);
      expect(calls).to.eql([['remove', 1]]);
      expect(cart.heard).to.eql([]);
    });

    it('end with their component, and follow its name', async () => {
      wire({ Cart: { Shop: { a: { call: 'note' } } }, Box: { Shop: { b: { call: 'note' } } } });
      const cart = await place({ note: logs('note') });
      const emitBoth = () => ['a', 'b'].forEach((key) => emit('Shop', key, key));
      emitBoth();
      cart.rename('Box');
      await settled();
      emitBoth();
      cart.leave();
      await settled();
      emitBoth();
      expect(calls).to.eql([
        ['note', 'a'],
        ['note', 'b'],
      ]);
    });

    it('are stopped by the loop guard', async () => {
      wire({ Cart: { Cart: { n: { call: 'more' } } } });
      const cart = await place({
        more(n) {
          this.setState({ n: n + 1 });
        },
      });
      cart.setState({ n: 1 });
      const error = await until(() => takeErrors()[0]);
      expect(error.message).to.include('Stopped a loop: Cart → Cart');
    });

    it('can be driven by setInputs and callMethod, with no wiring', async () => {
      const cart = await place({
        add(n) {
          return this.state.n + n;
        },
      });
      setInputs('Cart', { n: 3 });
      await until(() => store.getState().Cart?.n === 3);
      expect(await callMethod('Cart', 'add', 4)).to.equal(7);
      expect((await failureOf(callMethod('Cart', 'remove'))).message).to.match(
        /remove.*no such method/,
      );
      cart.leave();
      await settled();
      expect(() => setInputs('Cart', { n: 4 })).to.throw(/no live component named "Cart"/);
      expect((await failureOf(callMethod('Cart', 'add'))).message).to.match(
        /no observer named "Cart"/,
      );
    });
  });
}

for (const kit of kits) {
  it(`takes methods and lists from takesStateWhen: ${kit.label}`, async () => {
    const calls = [];
    const methods = { note: (n) => calls.push(n), add: (n) => n + 1 };
    const Cart = kit.define('Cart', { state: { n: 0 }, methods });
    Cart.takesStateWhen({ Shop: { n: [{ into: 'n' }, { call: 'note' }], add: { answer: 'add' } } });
    const cart = await kit.place(Cart);
    publish('Shop', { n: 1 });
    await until(() => cart.state.n === 1);
    expect([calls, await request('Shop', 'add', 1)]).to.eql([[1], 2]);
  });
}
