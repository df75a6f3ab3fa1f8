import { expect } from '@open-wc/testing';
import {
  createSSRApp,
  effectScope,
  h,
  isReadonly,
  KeepAlive,
  nextTick,
  onMounted,
  ref,
  Suspense,
  watch,
  watchEffect,
} from 'vue';
import { renderToString } from 'vue/server-renderer';
import { diagnose } from 'strux/devtools';
import {
  clear,
  emit,
  forget,
  observe,
  publish,
  request,
  store,
  useStruxState,
  useStruxValue,
  useTakesState,
  wire,
} from 'strux/vue';
import { runtime } from '../../../src/core/runtime.ts';
import { states } from '../support/changes.js';
import { afterTest, container, until } from '../support/page.js';
import { inScope, mountApp } from '../support/vue.js';

const rules = { Shop: { count: true } };

/** All three composables, with what they hold. */
function useAll(options) {
  const heard = [];
  const cart = useStruxState('Cart', { count: 0 }, options);
  useTakesState(rules, (_appState, _source, diff) => heard.push(diff.count), { catchUp: true });
  return { heard, cart, value: useStruxValue('Shop', 'count') };
}

async function expectEnded({ heard, cart, value }) {
  const before = [[...heard], value.value, store.getState().Cart];
  publish('Shop', { count: 99 });
  cart.count = 99;
  await nextTick();
  expect([heard, value.value, store.getState().Cart]).to.eql(before);
  expect([runtime.members.size, runtime.rulesByOwner.size]).to.eql([0, 0]);
}

describe('in an effect scope, the composables', () => {
  it('start at once, and end with it, publishing what was set just before', async () => {
    publish('Shop', { count: 1 });
    const scope = effectScope();
    const all = scope.run(useAll);
    expect([all.heard, all.value.value, isReadonly(all.value)]).to.eql([[1], 1, true]);
    all.cart.count = 5;
    scope.stop();
    expect(store.getState().Cart).to.eql({ count: 5 });
    await expectEnded(all);
  });

  it('outlive the component that made the scope, as in a store', async () => {
    const scope = effectScope(true);
    const isShown = ref(true);
    let all;
    const View = { setup: () => ((all = scope.run(useAll)), () => null) };
    const { unmount } = mountApp(() => () => h(KeepAlive, null, [isShown.value ? h(View) : null]));
    isShown.value = false;
    await nextTick();
    publish('Shop', { count: 1 });
    unmount();
    publish('Shop', { count: 2 });
    all.cart.count++;
    await nextTick();
    expect([all.heard, all.value.value, store.getState().Cart]).to.eql([[1, 2], 2, { count: 1 }]);
    scope.stop();
    await expectEnded(all);
  });
});

describe('in a component, the composables', () => {
  it('have shared state, into and values in the first render, and end at the unmount', async () => {
    publish('Cart', { count: 3 });
    publish('Shop', { count: 1 });
    wire({ Cart: { Shop: { count: { into: 'stock' } } } });
    const renders = [];
    let all;
    const { unmount } = mountApp(() => {
      all = useAll({ shared: true });
      all.cart.count++;
      return () => void renders.push([all.cart.count, all.cart.stock, all.value.value]);
    });
    await nextTick();
    expect([renders, store.getState().Cart]).to.eql([[[4, 1, 1]], { count: 4, stock: 1 }]);
    unmount();
    expect(runtime.members.size).to.equal(0);
  });

  it('publish after the render, and a child after its parent has mounted', async () => {
    const seen = [];
    let cart;
    const Child = {
      setup: () => (
        (cart = useStruxState('Cart', { count: 0 }, { publishInitial: true })),
        () => cart.count
      ),
    };
    const { host } = mountApp(() => {
      useTakesState({ Cart: { count: true } }, (_appState, _source, diff) =>
        seen.push([diff.count, host.textContent]),
      );
      return () => h(Child);
    });
    await nextTick();
    cart.count++;
    await nextTick();
    expect(seen).to.eql([
      [0, '0'],
      [1, '1'],
    ]);
  });

  it('render only when their own value changes, also at forget', async () => {
    const renders = [];
    mountApp(() => {
      const count = useStruxValue('Shop', 'count');
      return () => void renders.push(count.value);
    });
    for (const change of [
      () => publish('Shop', { count: 1 }),
      () => publish('Shop', { other: 1 }),
      () => emit('Shop', 'count', 7),
      () => forget('Shop'),
    ]) {
      change();
      await nextTick();
    }
    expect(renders).to.eql([undefined, 1, undefined]);
  });

  it('follow names and rules that are getters of props', async () => {
    for (const id of [1, 2]) publish(`Stock/${id}`, { count: id * 10 });
    const heard = [];
    let row;
    const Row = {
      props: ['id'],
      setup(props) {
        row = useStruxState(() => `Row/${props.id}`, { isOpen: false }, { shared: true });
        const stock = useStruxValue(() => `Stock/${props.id}`, ref('count'));
        useTakesState(
          () => ({ [`Stock/${props.id}`]: { count: true } }),
          (_appState, source) => heard.push(source),
        );
        return () => `${row.isOpen} ${stock.value}`;
      },
    };
    const id = ref(1);
    const { host } = mountApp(() => () => h(Row, { id: id.value }));
    row.isOpen = true;
    id.value = 2;
    await nextTick();
    expect([host.textContent, store.getState()['Row/1']]).to.eql(['false 20', { isOpen: true }]);
    for (const each of [1, 2]) publish(`Stock/${each}`, { count: each });
    await nextTick();
    expect([host.textContent, heard]).to.eql(['false 2', ['Stock/2']]);
  });

  it("give a named observer's into to the state of that name", async () => {
    publish('Shop', { count: 2 });
    const heard = [];
    const { host } = mountApp(() => {
      useTakesState({ Shop: { count: { into: 'n' } } }, () => heard.push(1), { name: 'Badge' });
      const badge = useStruxState('Badge', { n: 0 });
      return () => badge.n;
    });
    await nextTick();
    expect([host.textContent, heard, diagnose()]).to.eql(['2', [], []]);
  });

  it('publish what a synchronous watcher derives from a value that was taken', async () => {
    const cart = inScope(() => useStruxState('Cart', { count: 0, double: 0 }, { shared: true }));
    afterTest(
      watch(
        () => cart.count,
        (count) => (cart.double = count * 2),
        { flush: 'sync' },
      ),
    );
    publish('Cart', { count: 2 });
    await nextTick();
    expect(states()).to.eql([{ count: 2 }, { count: 2, double: 4 }]);
  });
});

describe('under <KeepAlive>', () => {
  it('an observer that mounts in a view which is put away waits for its return', async () => {
    const [isShown, isLoaded] = [ref(true), ref(false)];
    let all;
    const Inner = { setup: () => ((all = useAll()), () => null) };
    const View = { setup: () => () => isLoaded.value && h(Inner) };
    mountApp(() => () => h(KeepAlive, null, [isShown.value ? h(View) : null]));
    const seen = [];
    for (const [count, flag, value] of [
      [1, isShown, false],
      [2, isLoaded, true],
      [3, isShown, true],
    ]) {
      publish('Shop', { count });
      flag.value = value;
      await nextTick();
      seen.push(all?.heard.join());
    }
    expect(seen).to.eql([undefined, '', '3']);
  });

  it('a nested observer pauses and catches up, while state and values stay live', async () => {
    const isShown = ref(true);
    let all;
    const Inner = { setup: () => ((all = useAll({ shared: true })), () => null) };
    const View = { setup: () => () => h(Inner) };
    const { unmount } = mountApp(() => () => h(KeepAlive, null, [isShown.value ? h(View) : null]));
    publish('Shop', { count: 1 });
    isShown.value = false;
    await nextTick();
    for (const count of [2, 3]) publish('Shop', { count });
    publish('Cart', { count: 5 });
    all.cart.count++;
    await nextTick();
    expect([all.heard, all.value.value, store.getState().Cart]).to.eql([[1], 3, { count: 6 }]);
    clear('Cart');
    isShown.value = true;
    await nextTick();
    expect([all.heard, all.cart.count]).to.eql([[1, 3], 0]);
    unmount();
    await expectEnded(all);
  });
});

describe('under <Suspense>', () => {
  function mountPending() {
    const isShown = ref(true);
    const result = { isShown };
    const loaded = new Promise((resolve) => (result.load = resolve));
    const View = {
      async setup() {
        result.all = useAll({ publishInitial: true });
        useTakesState({ Shop: { add: { answer: true } } }, () => 'added');
        result.all.cart.count = 1;
        await loaded;
        return () => 'loaded';
      },
    };
    const slots = { default: () => h(View), fallback: () => 'loading' };
    return Object.assign(
      result,
      mountApp(() => () => (isShown.value ? h(Suspense, null, slots) : null)),
    );
  }

  it('a pending tree neither publishes nor answers until it is shown', async () => {
    const { all, host, load } = mountPending();
    publish('Shop', { count: 7 });
    const reply = request('Shop', 'add').then((text) => [text, host.textContent]);
    await nextTick();
    expect([all.heard, store.getState().Cart]).to.eql([[], undefined]);
    load();
    expect(await reply).to.eql(['added', 'loaded']);
    expect([all.heard, states().slice(1)]).to.eql([[7], [{ count: 0 }, { count: 1 }]]);
  });

  it('a tree that is dropped while pending leaves nothing', async () => {
    const { all, isShown, load } = mountPending();
    isShown.value = false;
    await nextTick();
    load();
    await expectEnded(all);
    expect(store.getState().Cart).to.equal(undefined);
  });
});

describe('rendered on a server', () => {
  it("shared state survives a store's own hydration, and a child's change applies on top of it", async () => {
    const Child = { props: ['add'], setup: (props) => (onMounted(props.add), () => 'child') };
    const App = {
      setup() {
        const cart = useStruxState('Cart', { lines: [] }, { shared: true });
        // As Pinia assigns what the server has sent.
        cart.lines = [];
        return () =>
          h(Suspense, () =>
            h('p', [h('b', `[${cart.lines.join()}]`), h(Child, { add: () => cart.lines.push(9) })]),
          );
      },
    };
    const host = container();
    host.innerHTML = await renderToString(createSSRApp(App));
    publish('Cart', { lines: [1, 2] });
    mountApp(App, host, createSSRApp);
    await until(() => host.textContent === '[1,2,9]child');
    expect(states()).to.eql([{ lines: [1, 2] }, { lines: [1, 2, 9] }]);
  });

  it('is not what a vnode that is mounted a second time is taken for', async () => {
    publish('Cart', { count: 3 });
    const renders = [];
    const view = h({
      setup: () => {
        const { cart } = useAll({ shared: true });
        return () => void renders.push(cart.count);
      },
    });
    const isShown = ref(true);
    mountApp(() => () => (isShown.value ? view : null));
    for (const value of [false, true]) {
      isShown.value = value;
      await nextTick();
    }
    expect(renders).to.eql([3, 3]);
  });

  const scopes = { 'a component': (run) => run(), "a store's scope": inScope };
  for (const [label, run] of Object.entries(scopes)) {
    it(`${label} does nothing, and hydrates with the initial state before it takes the live one`, async () => {
      publish('Shop', { count: 1 });
      publish('Cart', { count: 3 });
      wire({ Cart: { Shop: { count: { into: 'stock' } } } });
      let all;
      let atMount;
      const App = {
        setup() {
          all = run(() => useAll({ shared: true, publishInitial: true }));
          onMounted(() => (atMount = all.cart.count));
          return () =>
            h('p', `${all.cart.count} ${all.cart.stock} ${all.value.value} ${all.heard.length}`);
        },
      };
      const host = container();
      host.innerHTML = await renderToString(createSSRApp(App));
      all.cart.count = 9;
      await nextTick();
      expect([host.textContent, runtime.members.size, states().length]).to.eql([
        '0 undefined undefined 0',
        0,
        2,
      ]);

      // A mismatch is a warning, which fails the test.
      mountApp(App, host, createSSRApp);
      await until(() => host.textContent === '3 1 1 1');
      expect(atMount).to.equal(3);
    });
  }
});

describe('an effect', () => {
  it("tracks nothing that Strux or another team's handler reads for the composables", async () => {
    const theirs = ref(0);
    observe({ Cart: { count: true } }, () => theirs.value);
    wire({ Cart: { Shop: { count: { into: 'stock' } } } });
    const cart = inScope(() => useStruxState('Cart', { count: 0, stock: 0, lines: [] }));
    inScope(() => useTakesState(rules, () => theirs.value));
    let runs = 0;
    afterTest(
      watchEffect(() => {
        cart.count = ++runs;
        publish('Shop', { count: 1 });
        const scope = effectScope();
        scope.run(() => (useStruxState('Cart', { count: 0 }).count = 7));
        scope.stop();
      }),
    );
    await nextTick();
    theirs.value++;
    cart.stock++;
    cart.lines.push(1);
    await nextTick();
    expect(runs).to.equal(1);
  });
});

it('rejects bad input with its cause, and leaves nothing behind', () => {
  const cases = [
    [() => useStruxState('', {}), /useStruxState's name must be a non-empty string/],
    [() => useStruxState(ref(5), {}), /useStruxState's name must be .* but got 5/],
    [() => useStruxState('Cart', []), /Cart's initial state must be an object/],
    [() => useStruxState('Cart', ref({})), /Cart's initial state must be an object.*ref/],
    [() => useStruxState('Cart', {}, { keys: 'a' }), /Cart's keys must be an array/],
    [() => useStruxState('Cart', {}, { shared: 1 }), /Cart's shared must be a boolean/],
    [() => useTakesState(rules), /useTakesState's handler must be a function/],
    [
      () => useTakesState({ Shop: { count: 1 } }, () => {}, { name: 'Badge' }),
      /Badge's rule for Shop\.count/,
    ],
    [() => useTakesState(rules, () => {}, { name: () => '' }), /useTakesState's name/],
    [() => useStruxValue('Shop'), /useStruxValue's key of Shop/],
  ];
  for (const [call, message] of cases) expect(() => inScope(call)).to.throw(TypeError, message);
  expect(runtime.members.size).to.equal(0);
});
