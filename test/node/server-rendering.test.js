import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LitElementRenderer, render } from '@lit-labs/ssr';
import { collectResultSync } from '@lit-labs/ssr/lib/render-result.js';
import { html } from 'lit';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createSSRApp, effectScope, nextTick, ref, watchSyncEffect } from 'vue';
import { renderToString as renderVue } from 'vue/server-renderer';
import { StruxElement, emit, publish, store, wire } from 'strux';
import {
  Component,
  useStruxMethods,
  useStruxState,
  useStruxValue,
  useTakesState,
} from 'strux/react-bridge';
import { reset } from 'strux/testing';
import * as vue from 'strux/vue';

const rules = { Session: { user: true } };

/** Renders once with an empty store, and once after another request has published. */
function assertIsolated(renderPage, expected, heard) {
  reset();
  assert.match(renderPage(), expected);
  assert.deepEqual(store.getState(), {});
  publish('Session', { user: 'ada' });
  assert.match(renderPage(), expected);
  publish('Session', { user: 'grace' });
  assert.deepEqual(heard, []);
  assert.equal(globalThis[Symbol.for('strux')].members.size, 0);
}

test('react-dom/server neither publishes nor observes', () => {
  const heard = [];
  class Cart extends Component {
    static struxPublishInitial = true;
    state = { count: 0 };
    UNSAFE_componentWillMount() {
      this.setState({ count: 1 });
    }
    componentTakesState(...args) {
      heard.push(args);
    }
    render() {
      return `${this.state.count} `;
    }
  }
  Cart.takesStateWhen(rules, { catchUp: true });
  function Header() {
    const [{ count }] = useStruxState('Header', { count: 2 }, { publishInitial: true });
    useTakesState(rules, (...args) => heard.push(args), { catchUp: true });
    return `${count} ${useStruxValue('Session', 'user')}`;
  }
  const page = createElement('p', null, createElement(Cart), createElement(Header));
  assertIsolated(() => renderToString(page), /^<p>1 <!-- -->2 undefined<\/p>$/, heard);
});

for (const connectedCallback of [false, true]) {
  test(`@lit-labs/ssr neither publishes nor observes, with connectedCallback: ${connectedCallback}`, () => {
    const heard = [];
    class Cart extends StruxElement {
      static struxPublishInitial = true;
      willUpdate() {
        this.setState({ count: 1 });
      }
      componentTakesState(...args) {
        heard.push(args);
      }
      render() {
        return html`<b>${this.state.count}</b>`;
      }
    }
    Cart.takesStateWhen(rules, { catchUp: true });
    customElements.define(connectedCallback ? 'connected-cart' : 'plain-cart', Cart);
    LitElementRenderer.renderOptions = [() => ({ connectedCallback })];
    const page = connectedCallback
      ? html`<connected-cart strux-name="Named"></connected-cart>`
      : html`<plain-cart strux-name="Named"></plain-cart>`;
    assertIsolated(() => collectResultSync(render(page)), /<b><!--lit-part-->1</, heard);
  });
}

test("Vue's server renderer neither publishes nor observes, nor does a scope outside it", async () => {
  const heard = [];
  function useAll() {
    const session = vue.useStruxState('Session', { user: 'nobody', visits: 0 }, { shared: true });
    vue.useTakesState(rules, (...args) => heard.push(args), { catchUp: true });
    const user = vue.useStruxValue('Session', 'user');
    session.visits++;
    return () => `${session.user} ${session.visits} ${user.value}`;
  }
  reset();
  publish('Session', { user: 'ada' });
  assert.equal(await renderVue(createSSRApp({ setup: useAll })), 'nobody 1 undefined');
  assert.equal(effectScope().run(useAll)(), 'nobody 1 undefined');
  await nextTick();
  assert.deepEqual([heard, store.getState()], [[], { Session: { user: 'ada' } }]);
  assert.equal(globalThis[Symbol.for('strux')].members.size, 0);
});

test("Vue's server renderer leaves no state subscribed to a ref that all requests share", async () => {
  const locale = ref('en');
  let reads = 0;
  const setup = () => (vue.useStruxState('Session', { locale }), () => null);
  await renderVue(createSSRApp({ setup }));
  // Vue keeps a ref's subscribers in `dep`.
  assert.equal(locale.dep.subs, undefined);
  const stop = watchSyncEffect(() => (reads += locale.value.length));
  assert.deepEqual([!!locale.dep.subs, reads], [true, 2]);
  stop();
});

test('no method is called on a server, in React, in Vue or in a scope outside Vue', async (context) => {
  const calls = [];
  const methods = { greet: (user) => calls.push(user) };
  reset();
  publish('Session', { user: 'ada' });
  context.after(wire({ Header: { Session: { user: { call: 'greet' } } } }, { catchUp: true }));
  const Header = () => (useStruxMethods('Header', methods), 'React');
  const setup = () => (vue.useStruxMethods('Header', methods), () => 'Vue');
  assert.equal(renderToString(createElement(Header)), 'React');
  assert.equal(await renderVue(createSSRApp({ setup })), 'Vue');
  effectScope().run(setup);
  emit('Session', 'user', 'grace');
  assert.deepEqual(calls, []);
  assert.equal(globalThis[Symbol.for('strux')].members.size, 0);
});
