import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import {
  computed,
  customRef,
  isProxy,
  isReactive,
  markRaw,
  nextTick,
  reactive,
  ref,
  toRaw,
} from 'vue';
import {
  clear,
  emit,
  observe,
  publish,
  request,
  select,
  store,
  useStruxState,
  useStruxValue,
  useTakesState,
  wire,
} from 'strux/vue';
import { changes } from '../support/changes.js';
import { takeErrors } from '../support/page.js';
import { inScope } from '../support/vue.js';
import { after, slice, useCart } from './cart.js';

describe('what Vue publishes', () => {
  it('is one change for a tick of mutations, at any depth, with no proxy in it', async () => {
    const cart = useCart({ lines: [], tags: new Set(), notes: new Map() });
    expect(isReactive(cart)).to.equal(true);
    cart.lines.push({ id: 1, options: { pots: [] } });
    cart.lines[0].options.pots.push('clay');
    cart.tags.add(cart.lines[0]);
    cart.notes.set(cart.lines[0], [...cart.lines]);
    expect(changes).to.eql([]);
    await nextTick();
    const line = { id: 1, options: { pots: ['clay'] } };
    // Cloning throws at a proxy.
    expect(structuredClone(slice())).to.eql({
      lines: [line],
      tags: new Set([line]),
      notes: new Map([[line, [line]]]),
    });
    expect(changes).to.have.length(1);
  });

  it('keeps the identity of each key and part that did not change', async () => {
    const cart = useCart({ lines: [{ count: 1 }, { count: 1 }], user: { name: 'ada' } });
    const first = await after(() => cart.lines[0].count++);
    const second = await after(() => cart.lines[0].count++);
    expect(second.user).to.equal(first.user);
    expect(second.lines[1]).to.equal(first.lines[1]);
    expect([first.lines[0], second.lines[0]]).to.eql([{ count: 2 }, { count: 3 }]);
    expect((await after(() => (cart.lines.push(1), cart.lines.pop()))).lines).to.equal(
      second.lines,
    );
  });

  it('reads nothing of a key that did not change', async () => {
    let reads = 0;
    const cart = useCart({ count: 0, lines: [], big: null });
    await after(
      () =>
        (cart.big = {
          get rows() {
            return ++reads;
          },
        }),
    );
    const before = reads;
    await after(() => (cart.count++, cart.lines.push({})));
    expect([before > 0, reads]).to.eql([true, before]);
  });

  it('follows keys that are added and deleted', async () => {
    const cart = useCart({ count: 0 });
    expect(await after(() => (cart.lines = []))).to.eql({ count: 0, lines: [] });
    expect(await after(() => cart.lines.push(1))).to.eql({ count: 0, lines: [1] });
    expect(await after(() => delete cart.lines)).to.eql({ count: 0 });
    expect(await after(() => (cart.lines = [2]))).to.eql({ count: 0, lines: [2] });
    expect(await after(() => (delete cart.lines, (cart.lines = [3])))).to.eql({
      count: 0,
      lines: [3],
    });
    expect(await after(() => cart.lines.push(4))).to.eql({ count: 0, lines: [3, 4] });
  });

  it('passes on class instances, nodes, functions and raw objects as they are', async () => {
    class Price {
      cents = 1;
    }
    class Stack extends Array {}
    const values = [new Price(), new Stack(), new Date(), document.body, () => {}, markRaw({})];
    const cart = useCart({ values: [] });
    const { values: published } = await after(() => cart.values.push(...values));
    expect(published.map((value, at) => value === values[at])).to.eql(values.map(() => true));
  });

  it('unwraps refs, and follows refs, getters and reactive objects that it was given', async () => {
    const [price, user] = [ref(2), reactive({ name: 'ada' })];
    const cart = useCart({
      count: 1,
      price,
      nested: { user, prices: [price] },
      double: computed(() => price.value * 2),
      get total() {
        return this.count * this.price;
      },
    });
    expect(await after(() => (cart.count++, price.value++, (user.name = 'bob')))).to.eql({
      count: 2,
      price: 3,
      nested: { user: { name: 'bob' }, prices: [3] },
      double: 6,
      total: 6,
    });
    clear('Cart');
    await nextTick();
    expect([cart.total, slice()]).to.eql([2, undefined]);
  });

  it('copies a value that holds itself, and takes one back without publishing', async () => {
    const tree = { children: [] };
    tree.children.push({ parent: tree, count: 0 });
    const cart = useCart({ tree });
    const { tree: published } = await after(() => cart.tree.children[0].count++);
    expect(published.children[0].parent).to.equal(published);
    expect([published.children[0].count, tree.children[0].count]).to.eql([1, 0]);
    expect(await after(() => clear('Cart'))).to.equal(undefined);
  });

  it('treats "__proto__" as an ordinary key', async () => {
    const cart = useCart({ data: null });
    const { data } = await after(() => (cart.data = JSON.parse('{"__proto__": {"admin": true}}')));
    expect([Object.keys(data), data.admin]).to.eql([['__proto__'], undefined]);
  });

  it('reports a key that cannot be read, publishes the others, and recovers', async () => {
    const cart = useCart({
      user: { name: 'ada' },
      get initial() {
        return this.user.name[0];
      },
    });
    expect(await after(() => (cart.user = null))).to.eql({ user: null, initial: 'a' });
    expect(takeErrors().map(({ message }) => /Reading Cart\.initial threw/.test(message))).to.eql([
      true,
    ]);
    expect((await after(() => (cart.user = { name: 'bob' }))).initial).to.equal('b');
  });

  it('equals the state after any mutations, and never changes afterwards', async () => {
    const step = fc.record({
      kind: fc.constantFrom('set', 'set', 'remove', 'alias', 'foreign', 'tick'),
      path: fc.array(fc.nat(3), { maxLength: 3 }),
      value: fc.jsonValue({ maxDepth: 2 }),
    });
    const isObject = (value) => typeof value === 'object' && !!value;
    function descend(object, path) {
      const children = Object.values(object).filter(isObject);
      return path.length && children.length
        ? descend(children[path[0] % children.length], path.slice(1))
        : object;
    }
    let runs = 0;
    async function play(steps) {
      const name = `Cart/${runs++}`;
      const cart = inScope(() =>
        useStruxState(name, { a: [{}], b: { c: [] } }, { publishInitial: true }),
      );
      const seen = [];
      for (const { kind, path, value } of [
        { kind: 'tick', path: [] },
        ...steps,
        { kind: 'tick', path: [] },
      ]) {
        const target = descend(cart, path);
        const key = Array.isArray(target) ? target.length : `k${path.length}`;
        if (kind === 'set') target[key] = JSON.parse(JSON.stringify(value).replaceAll('"__', '"'));
        if (kind === 'remove') Array.isArray(target) ? target.shift() : delete target[key];
        if (kind === 'alias') cart.alias = descend(cart.b, path);
        if (kind === 'foreign') cart.earlier = seen[0][0].a;
        if (kind !== 'tick') continue;
        await nextTick();
        seen.push([store.getState()[name], JSON.parse(JSON.stringify(cart))]);
      }
      for (const [snapshot, expected] of seen) expect(structuredClone(snapshot)).to.eql(expected);
    }
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), play), {
      seed: 14,
      numRuns: 300,
      includeErrorInReport: true,
    });
  });
});

describe('a mutation in Vue leaves alone', () => {
  const theirs = () => [{ count: 1 }];
  function mutate({ lines }) {
    lines[0].count++;
    lines.push({ count: 9 });
  }
  const mutated = [{ count: 2 }, { count: 9 }];

  it('the initial state, to which clear returns', async () => {
    const initial = Object.freeze({ lines: theirs() });
    const cart = useCart(initial);
    expect(await after(() => mutate(cart))).to.eql({ lines: mutated });
    await after(() => clear('Cart'));
    expect([initial.lines, toRaw(cart).lines]).to.eql([theirs(), theirs()]);
  });

  const ways = {
    into: () => (wire({ Cart: { Shop: { lines: { into: 'lines' } } } }), useCart({ lines: [] })),
    'shared state': (lines) => (
      publish('Cart', { lines }),
      useCart({ lines: [] }, { shared: true })
    ),
    useStruxValue: () =>
      Object.assign(useCart({ lines: [] }), {
        lines: inScope(() => useStruxValue('Shop', 'lines')).value,
      }),
    'select, under a new key': () =>
      Object.assign(useCart({}), { lines: select('Shop', 'lines').get() }),
    'a spread': (lines) => Object.assign(useCart({ lines: [] }), { lines: [...lines] }),
    'a key that is not published': (lines) =>
      Object.assign(useCart({ lines: [] }, { keys: [] }), { lines }),
  };
  for (const [way, start] of Object.entries(ways)) {
    it(`a value that came by ${way}`, async () => {
      const lines = theirs();
      publish('Shop', { lines });
      const cart = start(lines);
      await after(() => mutate(cart));
      expect([lines, toRaw(cart).lines]).to.eql([theirs(), mutated]);
    });
  }

  it('the live state of a team that has published its proxies', async () => {
    const lines = reactive(theirs());
    publish('Shop', { lines });
    const cart = ways.into();
    const published = await after(() => mutate(cart));
    expect([toRaw(lines), published.lines, isProxy(published.lines)]).to.eql([
      theirs(),
      mutated,
      false,
    ]);
  });

  it('the payload of a request, in the handler and in the next', async () => {
    const line = Object.freeze({ id: 'fern', count: 0 });
    const replies = [request('Shop', 'add', line), request('Shop', 'add', line)];
    const cart = useCart({ lines: [] });
    function add(_appState, _source, diff) {
      if (!cart.lines.length) cart.lines.push(diff.add);
      return ++cart.lines[0].count;
    }
    inScope(() => useTakesState({ Shop: { add: { answer: true } } }, add));
    expect(await Promise.all(replies)).to.eql([1, 2]);
  });

  it('the values that are put in a map, also while it is iterated', async () => {
    const lines = { fern: { count: 1 }, aloe: { count: 1 } };
    publish('Shop', { lines });
    const cart = useCart({ byId: new Map(Object.keys(lines).map((id) => [id, null])) });
    let turns = 0;
    for (const id of cart.byId.keys())
      if (++turns < 9) cart.byId.set(id, lines[id]).get(id).count++;
    await nextTick();
    expect([turns, lines.aloe, slice().byId.get('aloe')]).to.eql([2, { count: 1 }, { count: 2 }]);
  });

  it('each of thousands of items that are pushed and changed in one run', async () => {
    const lines = Array.from({ length: 3000 }, () => ({ count: 1 }));
    publish('Shop', { lines });
    const cart = useCart({ lines: [] });
    for (const line of lines) cart.lines[cart.lines.push(line) - 1].count++;
    await nextTick();
    const counts = (all) => new Set(all.map(({ count }) => count));
    expect([counts(lines), counts(slice().lines)]).to.eql([new Set([1]), new Set([2])]);
  });

  it('a value that is assigned to a ref of the state, after another write', () => {
    publish('Shop', { lines: theirs() });
    const lines = ref([]);
    useCart({ lines });
    lines.value = [];
    lines.value = store.getState().Shop.lines;
    mutate({ lines: lines.value });
    expect([store.getState().Shop.lines, toRaw(lines.value)]).to.eql([theirs(), mutated]);
  });

  for (const [label, payloadOf] of Object.entries({ proxy: (line) => line, 'raw object': toRaw })) {
    it(`the state of a team that sends its ${label}, which stays live there`, async () => {
      const shop = inScope(() => useStruxState('Shop', { lines: [] }));
      const cart = useCart({ lines: [] });
      inScope(() =>
        useTakesState({ Shop: { add: true } }, (_appState, _source, { add }) =>
          cart.lines.push(add.line),
        ),
      );
      shop.lines.push({ count: 1 });
      const [line] = shop.lines;
      const first = await after(() => emit('Shop', 'add', { line: payloadOf(line) }));
      await after(() => ((line.count = 5), cart.lines[0].count++));
      expect([first, store.getState()]).to.eql([
        { lines: [{ count: 1 }] },
        { Shop: { lines: [{ count: 5 }] }, Cart: { lines: [{ count: 2 }] } },
      ]);
    });
  }

  it('a reply that it has given', async () => {
    const cart = useCart({ lines: theirs() });
    const rules = { Shop: { now: { answer: true }, later: { answer: true } } };
    inScope(() =>
      useTakesState(rules, (_appState, _source, { now }) =>
        now ? cart.lines : Promise.resolve(cart.lines),
      ),
    );
    const replies = [await request('Shop', 'now'), await request('Shop', 'later')];
    mutate(cart);
    expect(structuredClone(replies)).to.eql([theirs(), theirs()]);
  });

  it('a reactive object that was the initial state', async () => {
    const initial = reactive({ lines: theirs() });
    const cart = useCart(initial);
    expect([await after(() => mutate(cart)), toRaw(initial)]).to.eql([
      { lines: mutated },
      { lines: theirs() },
    ]);
  });

  it("another team's value in a large state, from the next tick on", async () => {
    const lines = theirs();
    publish('Shop', { lines });
    const cart = useCart({ rows: Array.from({ length: 6000 }, () => ({})) });
    await after(() => (cart.rows.push({}), cart.rows.push({ lines })));
    await after(() => mutate(cart.rows.at(-1)));
    expect([lines, slice().rows.at(-1).lines]).to.eql([theirs(), mutated]);
  });
});

it("publishes another team's value as that same value, so that an echo ends", async () => {
  const cart = useCart({ lines: [] });
  inScope(() =>
    useTakesState({ Shop: { lines: true } }, (_appState, _source, diff) =>
      Object.assign(cart, diff),
    ),
  );
  observe({ Cart: { lines: true } }, (_appState, _source, diff) => publish('Shop', diff));
  const lines = [{ count: 1 }];
  expect((await after(() => publish('Shop', { lines }))).lines).to.equal(lines);
});

it('keeps an object of its own findable, and live', async () => {
  const line = { count: 1 };
  const cart = useCart({ lines: [] });
  await after(() => cart.lines.push(line));
  expect(cart.lines.indexOf(line)).to.equal(0);
  expect(await after(() => reactive(line).count++)).to.eql({ lines: [{ count: 2 }] });
});

it("keeps another team's value findable in a set, as a checkbox needs it", async () => {
  const product = { id: 'fern' };
  publish('Shop', { product });
  const cart = useCart({ picked: new Set() });
  const { picked } = await after(() => cart.picked.add(product));
  expect([cart.picked.has(product), picked]).to.eql([true, new Set([product])]);
});

it('keeps one object in two keys of the initial state the same', () => {
  const tabs = [{ id: 1 }];
  const cart = useCart({ tabs, active: tabs[0] });
  expect(cart.active).to.equal(cart.tabs[0]);
});

it('keeps a row live while another instance changes its neighbour', async () => {
  const [one, other] = [1, 2].map(() => useCart({ lines: [] }, { shared: true }));
  await after(() => one.lines.push({ count: 1 }, { count: 1 }));
  const editing = other.lines[1];
  await after(() => (one.lines[0].count = 3));
  expect(await after(() => (editing.count = 9))).to.eql({ lines: [{ count: 3 }, { count: 9 }] });
});

it('publishes nothing for a computed key that has stayed the same', async () => {
  const scrolled = ref(0);
  useCart({ isPast: computed(() => scrolled.value > 100) });
  for (const pixels of [1, 2, 200, 300]) await after(() => (scrolled.value = pixels));
  expect(changes.map(({ state }) => state)).to.eql([{ isPast: true }]);
});

it('does not write to a ref that stands for something else, such as a model', async () => {
  publish('Shop', { product: { id: 'fern' } });
  const writes = [];
  const model = customRef(() => ({
    get: () => store.getState().Shop.product,
    set: (value) => writes.push(value),
  }));
  const cart = useCart({ model, count: 0 });
  expect([await after(() => cart.count++), writes]).to.eql([
    { model: { id: 'fern' }, count: 1 },
    [],
  ]);
});
