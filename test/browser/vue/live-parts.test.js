import { expect } from '@open-wc/testing';
import {
  computed,
  customRef,
  getCurrentInstance,
  h,
  isReactive,
  markRaw,
  reactive,
  ref,
  shallowRef,
  toRaw,
  toRef,
  toRefs,
  triggerRef,
  useModel,
} from 'vue';
import { clear, emit, publish, useStruxState, useTakesState, wire } from 'strux/vue';
import { changes } from '../support/changes.js';
import { takeErrors } from '../support/page.js';
import { inScope, mountApp } from '../support/vue.js';
import { after, useCart } from './cart.js';

const line = (count) => ({
  count,
  get total() {
    return this.count * 2;
  },
});

/** Each makes `{ count, total }`, in which `total` follows from `count`. */
const derived = {
  getter: () => line(1),
  'getter and setter': () => ({
    count: 1,
    get total() {
      return this.count * 2;
    },
    set total(total) {
      this.count = total / 2;
    },
  }),
  computed: (count = ref(1)) => ({ count, total: computed(() => count.value * 2) }),
  'toRef of a getter': (count = ref(1)) => ({ count, total: toRef(() => count.value * 2) }),
  'getter inside a ref': () => ref(line(1)),
  'toRefs of a reactive object': () => toRefs(reactive(line(1))),
};

/** Each has the options for a cart, and gives its `order` a new value. */
const ways = {
  into: [
    {},
    (order) => (wire({ Cart: { Shop: { order: { into: 'order' } } } }), publish('Shop', { order })),
  ],
  'shared state': [{ shared: true }, (order) => publish('Cart', { order })],
};

for (const [kind, create] of Object.entries(derived)) {
  describe(`a nested ${kind}`, () => {
    it('stays live, also after clear', async () => {
      const cart = useCart({ order: { line: create() } });
      expect(await after(() => cart.order.line.count++)).to.eql({
        order: { line: { count: 2, total: 4 } },
      });
      expect(await after(() => clear('Cart'))).to.equal(undefined);
      expect({ ...cart.order.line }).to.eql({ count: 1, total: 2 });
      const { order } = await after(() => (cart.order.line.count = 5));
      expect(order.line).to.eql({ count: 5, total: 10 });
    });

    for (const [way, [options, give]] of Object.entries(ways)) {
      it(`stays live after a value came by ${way}, and that value stays as it was`, async () => {
        const cart = useCart({ order: { line: create() } }, options);
        const theirs = { line: { count: 3, total: 6 }, note: 'gift' };
        expect((await after(() => give(theirs))).order).to.equal(theirs);
        const { order } = await after(() => cart.order.line.count++);
        expect([order, theirs.line]).to.eql([
          { line: { count: 4, total: 8 }, note: 'gift' },
          { count: 3, total: 6 },
        ]);
      });
    }
  });
}

describe('a getter', () => {
  it('follows a ref outside the state, and earlier snapshots keep their value', async () => {
    const rate = ref(1);
    const tax = {
      get rate() {
        return rate.value;
      },
    };
    useCart({ tax }, { publishInitial: true });
    const first = await after(() => {});
    const second = await after(() => rate.value++);
    expect([first.tax.rate, second.tax.rate, changes.length]).to.eql([1, 2, 2]);
  });

  for (const [kind, [wrap, pick]] of Object.entries({
    array: [(item) => [item], (lines) => lines[0]],
    map: [(item) => new Map([['fern', item]]), (lines) => lines.get('fern')],
  })) {
    it(`is live in an initial ${kind}, and again after clear`, async () => {
      const cart = useCart({ lines: wrap(line(1)) });
      for (let round = 0; round < 2; round++) {
        expect(pick((await after(() => pick(cart.lines).count++)).lines).total).to.equal(4);
        await after(() => clear('Cart'));
      }
    });
  }

  it('belongs to each instance of one initial state, also when that is assigned again', async () => {
    const initial = { line: line(1) };
    const [one, other] = [useCart(initial), useCart(initial)];
    one.line.count = 2;
    other.line.count = 3;
    expect([one.line.total, other.line.total, initial.line.total]).to.eql([4, 6, 2]);
    Object.assign(one, initial).line.count = 4;
    expect([one.line.total, initial.line.total]).to.eql([8, 2]);
  });

  it('is live in an initial state that is itself reactive', async () => {
    const initial = reactive(Object.assign(line(1), { line: line(1) }));
    const cart = useCart(initial);
    expect(await after(() => (cart.count++, cart.line.count++))).to.eql({
      count: 2,
      total: 4,
      line: { count: 2, total: 4 },
    });
    expect([initial.total, initial.line.total]).to.eql([2, 2]);
  });

  it('comes back when an object follows null', async () => {
    const cart = useCart({ line: line(1) }, { shared: true });
    await after(() => publish('Cart', { line: null }));
    expect(cart.line).to.equal(null);
    await after(() => publish('Cart', { line: { count: 3 } }));
    expect(cart.line.total).to.equal(6);
  });

  it('does not throw into a write that is one of several, and is reported if it still throws', async () => {
    const cart = useCart({
      order: {
        user: { name: 'ada' },
        get initial() {
          return this.user.name[0];
        },
      },
    });
    const { order } = await after(() => {
      cart.order.user = null;
      cart.order.user = { name: 'bob' };
    });
    expect(order.initial).to.equal('b');
    await after(() => (cart.order.user = null));
    expect(takeErrors().map(String)).to.match(/^Error: \[strux] Reading Cart\.order threw/);
  });
});

it('empties a nested ref whose key a value from elsewhere lacks', async () => {
  const flat = ref('2b');
  const cart = useCart({ address: { city: 'Oslo', flat } }, { shared: true });
  await after(() => publish('Cart', { address: { city: 'Rome' } }));
  expect([cart.address.city, flat.value]).to.eql(['Rome', undefined]);
});

it('keeps a getter whose key another instance has deleted', async () => {
  const cart = useCart(line(1), { shared: true });
  const other = useCart({ count: 1, total: 2 }, { shared: true });
  await after(() => (other.count++, other.total++));
  await after(() => delete other.total);
  expect(await after(() => cart.count++)).to.eql({ count: 3, total: 6 });
});

it('never writes a value from elsewhere into a reactive object that it was given', async () => {
  const user = reactive({ name: ref('ada') });
  const cart = useCart({ user }, { shared: true });
  await after(() => publish('Cart', { user: { name: 'bob' } }));
  expect([cart.user.name, user.name]).to.eql(['bob', 'ada']);
});

describe('what reactive() leaves as it is', () => {
  function mountInstance(setup) {
    const instance = shallowRef();
    mountApp(() => () => h({ setup }, { ref: instance }));
    return instance.value;
  }
  const values = {
    'a component instance': () => mountInstance(() => () => null),
    'an instance that exposes': () =>
      mountInstance((_props, { expose }) => (expose({ open() {} }), () => null)),
    'a vnode': () => h('p', [h('b')]),
    'a raw object': () => markRaw({ rows: [] }),
    'a frozen array': () => Object.freeze([{ id: 1 }]),
    'a sealed object': () => Object.seal({ id: 1 }),
  };
  for (const [kind, create] of Object.entries(values)) {
    it(`${kind} keeps its identity in the state, in the slice and after clear`, async () => {
      const [first, second] = [create(), create()];
      const cart = useCart({ nested: { value: first }, values: [] });
      const { nested, values: pushed } = await after(() => cart.values.push(second));
      await after(() => cart.values.push({}));
      const held = [nested.value === first, pushed[0] === second, cart.values[0] === second];
      await after(() => ((cart.nested.value = null), clear('Cart')));
      expect([...held, cart.nested.value === first]).to.eql([true, true, true, true]);
    });
  }

  for (const kind of Object.keys(values).slice(0, 4)) {
    it(`${kind} keeps its identity in a payload`, async () => {
      const value = values[kind]();
      const cart = useCart({ opened: null });
      inScope(() =>
        useTakesState({ Shop: { open: true } }, (_appState, _source, { open }) => {
          cart.opened = open;
        }),
      );
      const { opened } = await after(() => emit('Shop', 'open', { value }));
      expect([opened.value === value, cart.opened.value === value]).to.eql([true, true]);
    });
  }

  it('a class instance from a payload stays unproxied if the handler marks it raw', async () => {
    const chart = new (class Chart {})();
    const cart = useCart({ chart: null });
    inScope(() =>
      useTakesState({ Shop: { open: true } }, (_appState, _source, { open }) => {
        cart.chart = markRaw(open);
      }),
    );
    await after(() => emit('Shop', 'open', chart));
    expect(cart.chart === chart).to.equal(true);
  });

  it('but a frozen list of live rows is published without proxies', async () => {
    const cart = useCart({ lines: [{ count: 1 }], sorted: null });
    const { sorted } = await after(() => (cart.sorted = Object.freeze([...cart.lines])));
    expect(structuredClone(sorted)).to.eql([{ count: 1 }]);
  });

  it("but another team's frozen value in the initial state can be changed", async () => {
    const lines = Object.freeze([1]);
    publish('Shop', { lines });
    const cart = useCart({ lines });
    expect(await after(() => cart.lines.push(2))).to.eql({ lines: [1, 2] });
  });

  it('but a getter of a frozen object is followed', async () => {
    const rate = ref(1);
    useCart({
      tax: Object.freeze({
        get rate() {
          return rate.value;
        },
      }),
    });
    expect(await after(() => rate.value++)).to.eql({ tax: { rate: 2 } });
    expect(await after(() => rate.value++)).to.eql({ tax: { rate: 3 } });
  });

  it('but an initial state that is frozen all the way down can be changed', async () => {
    const cart = useCart(Object.freeze({ lines: Object.freeze([Object.freeze(line(1))]) }));
    expect(await after(() => cart.lines[0].count++)).to.eql({ lines: [{ count: 2, total: 4 }] });
  });
});

describe('a shallowRef', () => {
  it('keeps its value unproxied, and has the same one after clear', async () => {
    const [Home, About] = [{ name: 'Home' }, { name: 'About' }];
    const cart = useCart({ view: shallowRef(Home) });
    expect(await after(() => (cart.view = About))).to.eql({ view: About });
    expect([cart.view === About, isReactive(cart.view)]).to.eql([true, false]);
    await after(() => clear('Cart'));
    expect(cart.view).to.equal(Home);
  });

  it('publishes at triggerRef, and clear undoes that change too', async () => {
    const rows = shallowRef([1]);
    useCart({ rows });
    expect(await after(() => (rows.value.push(2), triggerRef(rows)))).to.eql({ rows: [1, 2] });
    await after(() => clear('Cart'));
    expect(rows.value).to.eql([1]);
  });
});

describe('a prop', () => {
  /** Vue's production build hands `setup` the writable props that the instance holds. */
  const builds = { development: (props) => props, production: () => getCurrentInstance().props };
  const shapes = {
    toRef: [(props) => ({ id: toRef(props, 'id') }), (id) => ({ id })],
    toRefs: [(props) => ({ ...toRefs(props) }), (id) => ({ id })],
    'a nested toRefs': [(props) => ({ row: toRefs(props) }), (id) => ({ row: { id } })],
  };
  for (const [build, propsOf] of Object.entries(builds)) {
    for (const [shape, [initialOf, valuesOf]] of Object.entries(shapes)) {
      it(`that came by ${shape} outlasts clear and shared state, in ${build}`, async () => {
        const id = ref(1);
        let cart;
        const Row = {
          props: ['id'],
          setup(props) {
            const initial = { ...initialOf(propsOf(props)), count: 0 };
            cart = useStruxState('Cart', initial, { shared: true });
            return () => `${props.id} ${cart.count}`;
          },
        };
        const { host } = mountApp(() => () => h(Row, { id: id.value }));
        await after(() => (id.value++, cart.count++));
        await after(() => clear('Cart'));
        expect(host.textContent).to.equal('2 0');
        await after(() => publish('Cart', { ...valuesOf(7), count: 5 }));
        expect(host.textContent).to.equal('2 5');
        expect(await after(() => id.value++)).to.eql({ ...valuesOf(3), count: 5 });
      });
    }
  }

  it("that is a model asks the parent for a value from elsewhere, and for clear's", async () => {
    const text = ref('a');
    let cart;
    const Field = {
      props: ['text'],
      emits: ['update:text'],
      setup(props) {
        cart = useStruxState('Cart', { form: { text: useModel(props, 'text') } }, { shared: true });
        return () => cart.form.text;
      },
    };
    const { host } = mountApp(
      () => () => h(Field, { text: text.value, 'onUpdate:text': (next) => (text.value = next) }),
    );
    expect(await after(() => publish('Cart', { form: { text: 'b' } }))).to.eql({
      form: { text: 'b' },
    });
    expect([text.value, host.textContent]).to.eql(['b', 'b']);
    await after(() => clear('Cart'));
    expect([text.value, host.textContent]).to.eql(['a', 'a']);
  });
});

it('sets a custom ref by its setter, and only to a value that differs', async () => {
  const [inner, writes] = [ref('a'), []];
  const text = customRef(() => ({
    get: () => inner.value,
    set: (value) => writes.push((inner.value = value)),
  }));
  const cart = useCart({ form: { text, count: 0 } }, { shared: true });
  await after(() => publish('Cart', { form: { text: 'a', count: 1 } }));
  await after(() => publish('Cart', { form: { text: 'b', count: 1 } }));
  expect([writes, toRaw(cart.form).text === text]).to.eql([['b'], true]);
});
