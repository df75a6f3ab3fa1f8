import { expect } from '@open-wc/testing';
import { createRef } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { observe, publish, useStruxState, useStruxValue, useTakesState } from 'strux/react-bridge';
import { lit, react } from '../support/kits.jsx';
import { create } from '../support/lit.js';
import { until } from '../support/page.js';

const rules = { Cart: { count: true } };
const catchUp = { catchUp: true };

function defineBadge(kit) {
  const Badge = kit.define('Badge', {
    takes(_appState, _source, diff) {
      this.relayed = this.set(diff);
    },
  });
  Badge.takesStateWhen(rules, catchUp);
  return Badge;
}

async function visitRoot(element, whileMounted) {
  const root = createRoot(document.createElement('div'));
  flushSync(() => root.render(element));
  const result = await whileMounted();
  root.unmount();
  return result;
}

/** Each joins, hears a change, leaves, and returns what should now be collectable. */
const visits = {
  async 'an element'(count) {
    const element = document.body.appendChild(create(defineBadge(lit)));
    await element.updateComplete;
    publish('Cart', { count });
    await element.relayed;
    element.remove();
    return element;
  },
  'a class instance'(count) {
    const Badge = defineBadge(react);
    const ref = createRef();
    return visitRoot(<Badge ref={ref} />, async () => {
      publish('Cart', { count });
      await ref.current.relayed;
      return ref.current;
    });
  },
  "a hook's closure"(count) {
    const held = {};
    function Badge() {
      const [, setState] = useStruxState('Badge', {});
      useTakesState(rules, (_appState, _source, diff) => setState((held.diff = diff)), catchUp);
      return useStruxValue('Cart', 'count');
    }
    return visitRoot(<Badge />, () => (flushSync(() => publish('Cart', { count })), held));
  },
  "a plain observer's handler"(count) {
    const handler = () => {};
    const stop = observe(rules, handler, { ...catchUp, signal: longLived.signal });
    publish('Cart', { count });
    stop();
    return handler;
  },
};

const longLived = new AbortController();

// Only Chrome lets a page ask for a collection.
(window.gc ? describe : describe.skip)('after it has left', () => {
  for (const [label, visit] of Object.entries(visits)) {
    it(`${label} is collected`, async () => {
      const references = [];
      for (let count = 1; count <= 5; count++) references.push(new WeakRef(await visit(count)));
      // React and the engine's own inline caches may hold on to the most recent one.
      const alive = () => references.slice(0, -1).filter((reference) => reference.deref());
      await until(
        async () => (await window.gc({ type: 'major', execution: 'async' }), !alive().length),
      );
      expect(alive()).to.eql([]);
    });
  }
});
