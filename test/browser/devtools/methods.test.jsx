import { expect } from '@open-wc/testing';
import { useLayoutEffect } from 'react';
import { clear, emit, exposeMethods, observe, publish, wire } from 'strux/core';
import { describeWiring, diagnose, toMermaid } from 'strux/devtools';
import { useStruxMethods, useStruxState } from 'strux/react-bridge';
import { allKits, lit } from '../support/kits.jsx';
import { takeErrors, until } from '../support/page.js';
import { render } from '../support/react.jsx';
import { openPanel } from './panel.js';
import { ask, AWKWARD_NAMES, codes, ignore, startTrace } from './parts.js';

const wireCart = (rules, options) => wire({ Cart: { Shop: rules } }, options);
const fail = (error) => {
  throw error;
};

/** Each outcome as `target outcome instances`. */
const fates = ({ outcomes }) =>
  outcomes.map(
    ({ key, into, method, outcome, instances }) =>
      `${method ?? into ?? key} ${outcome} ${instances}`,
  );
const ofShop = (traced) => traced.filter(({ source }) => source === 'Shop');

for (const kit of allKits) {
  describe(`the tools, for methods in ${kit.label},`, () => {
    const place = (methods) =>
      kit.place(kit.define('Cart', { state: { shown: 0 }, keys: [], methods }));

    beforeEach(() => publish('Shop', { count: 0, total: 0 }));

    it('describe each part of a list, and count each component once', async () => {
      wireCart({
        count: [{ into: 'shown' }, { call: 'note', when: Boolean, map: String }],
        add: { answer: 'add' },
      });
      const Cart = kit.define('Cart', {
        state: { shown: 0 },
        methods: { note: ignore, add: ignore },
      });
      const before = describeWiring().rules;
      await kit.place(Cart);
      await kit.place(Cart);
      const { rules, observers } = describeWiring();
      const plain = { observer: 'Cart', source: 'Shop', mode: 'change', catchUp: false };
      expect(rules).to.eql([
        {
          ...plain,
          key: 'add',
          hasValidator: false,
          kind: 'request',
          method: 'add',
          answers: true,
        },
        { ...plain, key: 'count', hasValidator: false, into: 'shown' },
        { ...plain, key: 'count', hasValidator: true, method: 'note', hasMap: true },
      ]);
      expect(before).to.eql(rules);
      expect(observers).to.eql([{ name: 'Cart', instances: 2 }]);
      expect(diagnose()).to.eql([]);
    });

    it('trace each part of a list by itself, and blame only the method that threw', async () => {
      const error = new Error('boom');
      wireCart({
        count: [
          { into: 'shown' },
          { call: 'note' },
          { call: 'skip', when: () => false },
          { call: 'crash' },
          { call: 'mapped', map: () => fail(error) },
        ],
        total: true,
      });
      await place({ note: ignore, skip: ignore, mapped: ignore, crash: () => fail(error) });
      const traced = startTrace();
      publish('Shop', { count: 1, total: 1 });
      expect(fates(traced[0])).to.have.members([
        'shown delivered 1',
        'note delivered 1',
        'skip refused 1',
        'crash threw 1',
        'mapped threw 1',
        'total delivered 1',
      ]);
      expect(traced[0].outcomes.find(({ method }) => method === 'crash').error).to.equal(error);
      expect(takeErrors()).to.have.length(2);
    });

    it('trace a call as unchanged for another key, and when its key leaves the store', async () => {
      wireCart({ count: { call: 'note' } });
      await place({ note: ignore });
      expect(describeWiring().observers).to.eql([{ name: 'Cart', instances: 1 }]);
      const traced = startTrace();
      publish('Shop', { total: 1 });
      clear('Shop');
      expect(traced.map(fates)).to.eql([['note unchanged 1'], ['note unchanged 1']]);
    });

    it('trace a request that one list both hears and answers', async () => {
      wireCart({ add: [{ answer: 'add' }, { call: 'note' }] });
      await place({ add: () => 1, note: ignore });
      const traced = startTrace();
      expect(await ask('Shop', 'add')).to.equal(1);
      expect(fates(traced[0])).to.eql(['note delivered 1', 'add delivered 1']);
      expect(traced[0].outcomes[1]).to.include({ key: 'add', method: 'add', answers: true });
    });

    it('correct the outcome of a method whose promise rejects', async () => {
      wireCart({ add: [{ call: 'note' }, { call: 'save' }, { answer: 'add' }] });
      const reject = () => Promise.reject(new Error('late'));
      await place({ note: ignore, save: reject, add: reject });
      const traced = startTrace();
      await ask('Shop', 'add');
      await until(() => takeErrors().length);
      expect(fates(traced[0])).to.eql(['note delivered 1', 'save threw 1', 'add threw 1']);
    });

    it('trace catching up on a call once', async () => {
      wireCart({ count: { call: 'note' } }, { catchUp: true });
      const traced = startTrace();
      await place({ note: ignore });
      expect(ofShop(traced).map(fates)).to.eql([['note delivered 1']]);
    });

    it('show no missing method while a list catches up', async () => {
      wireCart({ count: [{ into: 'shown' }, { call: 'note' }] }, { catchUp: true });
      const traced = startTrace();
      await place({ note: ignore });
      expect(ofShop(traced).flatMap(fates)).to.have.members([
        'shown delivered 1',
        'note delivered 1',
      ]);
    });

    it('report a missing method once, with the closest, and not as a refusal', async () => {
      wireCart({ count: { call: 'ntoe', when: () => false }, add: { answer: 'ad d' } });
      await place({ note: ignore, add: ignore });
      expect(codes()).to.eql(['warning unknown-target', 'warning unknown-target']);
      expect(diagnose()[1].message).to.equal(
        'The rule of "Cart" for Shop.count calls "ntoe", but "Cart" has no such method. Did you mean "note"?',
      );
      expect(describeWiring().observers).to.eql([{ name: 'Cart', instances: 1 }]);
      const traced = startTrace();
      publish('Shop', { count: 1 });
      void ask('Shop', 'add');
      expect(traced.map(fates)).to.eql([['ntoe no-handler 1'], ['ad d no-handler 1']]);
      expect(diagnose().at(-1).message).to.include('has no method "ad d"');
    });
  });
}

describe('the tools', () => {
  beforeEach(() => publish('Shop', { count: 0, total: 0 }));

  it('take the methods that several callers give one name for one observer', () => {
    wireCart({ count: [{ call: 'first' }, { call: 'second' }], total: true });
    exposeMethods('Cart', { first: ignore });
    exposeMethods('Cart', { second: ignore });
    observe({}, ignore, { name: 'Cart' });
    const traced = startTrace();
    publish('Shop', { count: 1 });
    expect(fates(traced[0])).to.have.members([
      'first delivered 1',
      'second delivered 1',
      'total unchanged 1',
    ]);
    expect(describeWiring().observers).to.eql([{ name: 'Cart', instances: 1 }]);
    expect(diagnose()).to.eql([]);
  });

  it('keep the parts of a list that no live hook takes, and drop a list that is replaced', () => {
    wireCart({ count: [{ call: 'old' }, { call: 'older' }] });
    wireCart({ count: [{ into: 'shown' }, { call: 'note' }] });
    exposeMethods('Cart', { note: ignore });
    expect(describeWiring().rules.map(({ into, method }) => into ?? method)).to.eql([
      'shown',
      'note',
    ]);
    const traced = startTrace();
    publish('Shop', { count: 1 });
    expect(fates(traced[0])).to.eql(['note delivered 1', 'shown no-observer 0']);
    expect(codes()).to.eql(['warning no-handler']);
  });

  it('ask for no handler where every rule has a method, and take no built-in for one', async () => {
    const Cart = lit.define('Cart', { methods: { note: ignore } });
    Cart.prototype.componentTakesState = undefined;
    await lit.place(Cart);
    wireCart({ count: { call: 'note' } });
    expect(diagnose()).to.eql([]);
    wireCart({ total: { call: 'remove' } });
    expect(codes()).to.eql(['warning unknown-target']);
    expect(diagnose()[0].message).to.include('Add the method to the class');
  });

  it('say that a state hook lacks its methods, and not that it lacks a handler', () => {
    const Cart = () => useStruxState('Cart', { shown: 0 })[0].shown;
    wireCart({ count: { call: 'note' } });
    render(<Cart />);
    expect(codes()).to.eql(['warning unknown-target']);
  });

  it("trace a child's event at mount as one call of its parent's method", () => {
    wireCart({ count: { into: 'shown' }, ready: { call: 'note' } });
    const Child = () => useLayoutEffect(() => emit('Shop', 'ready'), []);
    function Cart() {
      useStruxState('Cart', { shown: 0 });
      useStruxMethods('Cart', { note: ignore });
      return <Child />;
    }
    const traced = startTrace();
    render(<Cart />);
    const replays = traced.filter(({ kind, catchUp }) => kind === 'event' && catchUp);
    expect(replays.map(fates)).to.eql([['note delivered 1']]);
  });

  it('take a call for a reader of a secret, a hearer of an event and a step of a cycle', () => {
    publish('Shop', { token: 'a' });
    wireCart({ token: { call: 'note' }, viewed: { call: 'note' } });
    wire({ Shop: { Cart: { count: { call: 'note' } } } });
    for (const name of ['Cart', 'Shop']) exposeMethods(name, { note: ignore });
    emit('Shop', 'viewed');
    expect(codes()).to.eql(['info cycle']);
  });

  it('note two state keys that go into one key, but not an event beside one', () => {
    observe({}, ignore, { name: 'Cart' });
    emit('Shop', 'viewed');
    wireCart({ count: [{ into: 'shown' }, { into: 'copy' }], viewed: { into: 'shown' } });
    expect(diagnose()).to.eql([]);
    wireCart({ total: { into: 'shown' } });
    expect(codes()).to.eql(['info contested-input']);
    expect(diagnose()[0].message).to.include('into "shown": "Shop.count", "Shop.total"');
  });

  it('draw a method in Mermaid, with its name escaped', () => {
    wireCart({ count: [{ into: 'n' }, { call: '<b>' }], add: { answer: 'add' } });
    expect(toMermaid()).to.include(
      '==>|"add → add() (answers)<br>count → n<br>count → #60;b#62;()"|',
    );
    const wiring = describeWiring();
    wiring.rules[0].method = 5;
    expect(() => toMermaid(wiring)).to.throw(TypeError, 'wiring.rules[0].method');
  });
});

describe('the inspector', () => {
  it('shows methods in the graph, the timeline and the rules', async () => {
    wireCart({ count: [{ call: 'note' }, { call: 'gone' }] });
    exposeMethods('Cart', { note: ignore });
    const panel = await openPanel();
    publish('Shop', { count: 1 });
    expect(takeErrors()).to.have.length(1);
    await panel.waitFor('.change');
    expect(panel.texts('.edge text')).to.eql(['count → gone()', 'count → note()']);
    expect(panel.texts('.chips .chip')).to.eql([
      'delivered Cart.note()',
      'no such method Cart.gone()',
    ]);
    await panel.expand(panel.one('.change summary'));
    expect(panel.texts('tr').slice(1)).to.eql([
      'Cart count → note() delivered',
      'Cart count → gone() no such method',
    ]);
    await panel.click('Rules');
    expect(panel.texts('td.key')).to.eql(['count → gone()', 'count → note()']);
  });

  it("shows a method's name as text in every view", async () => {
    wireCart({ count: AWKWARD_NAMES.map((call) => ({ call })) });
    exposeMethods('Cart', {});
    const panel = await openPanel();
    publish('Shop', { count: 1 });
    takeErrors();
    await panel.waitFor('.change');
    await panel.expand(panel.one('.change summary'));
    for (const tab of ['Timeline', 'Rules', 'Problems']) {
      await panel.click(tab);
      for (const name of AWKWARD_NAMES) expect(panel.one('#view').textContent).to.include(name);
      expect(panel.all('img')).to.eql([]);
    }
  });
});
