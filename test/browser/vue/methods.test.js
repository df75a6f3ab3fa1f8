import { expect } from '@open-wc/testing';
import {
  createSSRApp,
  effectScope,
  h,
  KeepAlive,
  nextTick,
  onBeforeMount,
  onMounted,
  ref,
  watchEffect,
} from 'vue';
import { renderToString } from 'vue/server-renderer';
import { emit, publish, request, store, useStruxMethods, useStruxState, wire } from 'strux/vue';
import { runtime } from '../../../src/core/runtime.ts';
import { afterTest, container, until } from '../support/page.js';
import { inScope, mountApp } from '../support/vue.js';

describe('useStruxMethods', () => {
  let calls;
  const note = (value) => (calls.push(value), value);
  const rules = { Shop: { n: { call: 'note' }, add: { answer: 'note' } } };
  beforeEach(() => {
    calls = [];
    wire({ Cart: rules }, { catchUp: true });
  });

  it('starts at once in an effect scope, and ends with it', async () => {
    publish('Shop', { n: 1 });
    const reply = request('Shop', 'add', 2);
    const scope = effectScope();
    scope.run(() => useStruxMethods('Cart', { note }));
    expect(calls).to.eql([1]);
    expect(await reply).to.equal(2);
    scope.stop();
    publish('Shop', { n: 3 });
    expect([calls, runtime.members.size]).to.eql([[1, 2], 0]);
  });

  it('outlives the component that made its scope, as in a store', () => {
    const { unmount } = mountApp(
      () => (inScope(() => useStruxMethods('Cart', { note })), () => null),
    );
    unmount();
    publish('Shop', { n: 1 });
    expect(calls).to.eql([1]);
  });

  const owners = {
    'a component': (use) => mountApp(() => (use(), () => null)),
    'a scope': inScope,
  };
  for (const [label, own] of Object.entries(owners)) {
    it(`follows a name that is a ref in ${label}, and then catches up and answers`, async () => {
      wire({ Box: { Shop: { viewed: { call: 'note' } } } });
      const name = ref('Box');
      own(() => useStruxMethods(name, { note }));
      publish('Shop', { n: 1 });
      const reply = request('Shop', 'add', 2);
      emit('Shop', 'viewed', 'as Box');
      name.value = 'Cart';
      await reply;
      emit('Shop', 'viewed', 'as Cart');
      expect(calls).to.eql(['as Box', 1, 2]);
    });
  }

  it('has an effect track neither its name nor what a method reads', async () => {
    const [name, read] = [ref('Cart'), ref(0)];
    publish('Shop', { n: 1 });
    let runs = 0;
    afterTest(
      watchEffect(() => {
        runs++;
        inScope(() => useStruxMethods(name, { note: () => note(read.value) }));
        emit('Shop', 'n');
      }),
    );
    read.value++;
    name.value = 'Box';
    await nextTick();
    expect([runs, calls]).to.eql([1, [0, 0]]);
  });

  it("leaves alone another team's value that a method puts in the state and changes", async () => {
    const line = { count: 1 };
    const cart = inScope(() => useStruxState('Cart', { lines: [] }));
    const add = (added) => ++cart.lines[cart.lines.push(added) - 1].count;
    inScope(() => useStruxMethods('Cart', { note: add }));
    emit('Shop', 'n', line);
    expect(await request('Shop', 'add', line)).to.equal(2);
    await nextTick();
    expect([line, store.getState().Cart.lines]).to.eql([
      { count: 1 },
      [{ count: 2 }, { count: 2 }],
    ]);
  });

  it('leaves alone a reply that it has given, when the state changes later', async () => {
    const cart = inScope(() => useStruxState('Cart', { lines: [{ count: 1 }] }));
    const reply = (isLater) => (isLater ? Promise.resolve(cart.lines) : cart.lines);
    inScope(() => useStruxMethods('Cart', { note: reply }));
    const replies = [await request('Shop', 'add', false), await request('Shop', 'add', true)];
    cart.lines[0].count++;
    expect(structuredClone(replies)).to.eql([[{ count: 1 }], [{ count: 1 }]]);
  });

  const moments = { setup: (run) => run(), onBeforeMount, onMounted };
  for (const [label, at] of Object.entries(moments)) {
    it(`hears once, after catching up, what a child emits in ${label}`, async () => {
      publish('Shop', { n: 1 });
      const Child = { setup: () => (at(() => emit('Shop', 'n', 'ready')), () => null) };
      mountApp(() => {
        useStruxState('Cart', {});
        useStruxMethods('Cart', { note });
        return () => h(Child);
      });
      await nextTick();
      expect(calls).to.eql([1, 'ready']);
    });
  }

  it('pauses under <KeepAlive>, also through a new name, and answers on its return', async () => {
    const [isShown, name] = [ref(true), ref('Box')];
    const Inner = { setup: () => (useStruxMethods(name, { note }), () => null) };
    const View = { setup: () => () => h(Inner) };
    const { unmount } = mountApp(() => () => h(KeepAlive, null, [isShown.value ? h(View) : null]));
    isShown.value = false;
    await nextTick();
    name.value = 'Cart';
    await nextTick();
    publish('Shop', { n: 1 });
    emit('Shop', 'n', 'missed');
    const reply = request('Shop', 'add', 2);
    await nextTick();
    expect(calls).to.eql([]);
    isShown.value = true;
    await reply;
    unmount();
    expect([calls, runtime.members.size]).to.eql([[1, 2], 0]);
  });

  const scopes = { 'a component': (run) => run(), "a store's scope": inScope };
  for (const [label, run] of Object.entries(scopes)) {
    it(`does nothing for ${label} on a server, and hydrates before it catches up`, async () => {
      publish('Shop', { n: 1 });
      const App = {
        setup() {
          const shown = ref(0);
          run(() => useStruxMethods('Cart', { note: (n) => (shown.value = note(n)) }));
          return () => h('p', shown.value);
        },
      };
      const host = container();
      host.innerHTML = await renderToString(createSSRApp(App));
      expect([host.textContent, runtime.members.size]).to.eql(['0', 0]);
      // A mismatch is a warning, which fails the test.
      mountApp(App, host, createSSRApp);
      await until(() => host.textContent === '1');
      expect(calls).to.eql([1]);
    });
  }

  it('throws for a malformed name or method, and leaves nothing behind', () => {
    const use = (name, methods) => () => inScope(() => useStruxMethods(name, methods));
    expect(use(ref(''), { note })).to.throw(TypeError, /useStruxMethods's name/);
    expect(use('Cart', { note: 1 })).to.throw(TypeError, /method note must be a function/);
    expect(runtime.members.size).to.equal(0);
  });
});
