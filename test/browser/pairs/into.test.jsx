import { expect } from '@open-wc/testing';
import { StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { StruxElement, clear, emit, forget, observe, publish, store, wire } from 'strux';
import { useStruxState, useTakesState } from 'strux/react-bridge';
import { reset } from 'strux/testing';
import { changes } from '../support/changes.js';
import { everyKit, lit } from '../support/kits.jsx';
import { connect, create } from '../support/lit.js';
import { expectOneLoop } from '../support/loops.js';
import { container, settled, takeErrors } from '../support/page.js';
import { render } from '../support/react.jsx';

const rules = {
  count: { into: 'n' },
  lines: { into: 'isEmpty', map: (lines) => lines.length === 0 },
};
const initial = { n: 0, isEmpty: 'unknown' };
const updatesOf = (name) =>
  changes.filter(({ source }) => source === name).map(({ state }) => state);

for (const kit of everyKit) {
  describe(`into, on ${kit.label}`, () => {
    const place = (statics) => kit.place(kit.define('Badge', { state: initial, ...statics }));
    async function expectState(badge, state) {
      await settled();
      expect(badge.state).to.eql({ ...initial, ...state });
    }

    const steps = {
      wiring: () => wire({ Badge: { Cart: rules } }),
      source: () => publish('Cart', { count: 2, lines: [] }),
      observer: place,
    };
    for (const last of Object.keys(steps)) {
      it(`sets the state in one update with no handler, if the ${last} comes last`, async () => {
        const results = {};
        for (const step of Object.keys(steps).filter((name) => name !== last))
          results[step] = await steps[step]();
        results[last] = await steps[last]();
        await expectState(results.observer, { n: 2, isEmpty: true });
        expect([updatesOf('Badge'), results.observer.heard]).to.eql([
          [{ n: 2, isEmpty: true }],
          [],
        ]);
      });
    }

    it('sets nothing for an equal value, but does for one that only a pending update differs from', async () => {
      steps.wiring();
      const badge = await place();
      publish('Cart', { count: 0 });
      await settled();
      expect(updatesOf('Badge')).to.eql([]);
      publish('Cart', { count: 1 });
      publish('Cart', { count: 0 });
      await expectState(badge, { n: 0 });
    });

    it('leaves the other keys of a change to the handler, and a local value until its key changes', async () => {
      wire({ Badge: { Cart: { ...rules, note: true } } });
      const badge = await place();
      publish('Cart', { count: 1, note: 'a' });
      await badge.set({ n: 9 });
      publish('Cart', { note: 'b' });
      await expectState(badge, { n: 9 });
      expect(badge.heard.map(([, diff]) => diff)).to.eql([{ note: 'a' }, { note: 'b' }]);
    });

    it('follows the slice among instances that share a name', async () => {
      steps.wiring();
      const Cart = lit.define('Cart', { state: { count: 0 } });
      const [badge, first, second] = [await place(), await lit.place(Cart), await lit.place(Cart)];
      await first.set({ count: 3 });
      await second.set({ other: 1 });
      await expectState(badge, { n: 0 });
    });

    for (const [label, drop] of Object.entries({ forget, clear })) {
      for (const isAway of kit.isNeverAway ? [false] : [false, true]) {
        it(`returns to the initial value at ${label}${isAway ? ' while it is away' : ''}, without map`, async () => {
          steps.wiring();
          const badge = await place({ struxKeys: [] });
          steps.source();
          await expectState(badge, { n: 2, isEmpty: true });
          if (isAway) badge.hide();
          drop('Cart');
          if (isAway) badge.show();
          await expectState(badge, {});
          steps.source();
          await expectState(badge, { n: 2, isEmpty: true });
        });
      }
    }

    it('is left alone by reset', async () => {
      steps.wiring();
      const badge = await place();
      publish('Cart', { count: 2 });
      await settled();
      reset();
      await expectState(badge, { n: 2 });
    });

    it('is set by an event', async () => {
      steps.wiring();
      const badge = await place();
      emit('Cart', 'lines', []);
      await expectState(badge, { isEmpty: true });
      expect(badge.heard).to.eql([]);
    });

    it('takes the later change of two rules into one key, early or late', async () => {
      wire({ Badge: { Cart: { count: { into: 'n' } }, Saved: { count: { into: 'n' } } } });
      const early = await place();
      publish('Saved', { count: 1 });
      publish('Cart', { count: 2 });
      publish('Saved', { other: 1 });
      early.hide?.();
      early.show?.();
      for (const badge of [early, await place()]) await expectState(badge, { n: 2 });
    });

    it('reports a map that throws, and sets the other keys', async () => {
      steps.wiring();
      const badge = await place();
      publish('Cart', { count: 1, lines: null });
      await expectState(badge, { n: 1 });
      expect(
        takeErrors().map(({ message }) => /Badge's rule for Cart\.lines threw/.test(message)),
      ).to.eql([true]);
    });

    it('takes a new map from a file that is reloaded', async () => {
      const badge = await place();
      publish('Cart', { count: 2 });
      for (const factor of [10, 100]) {
        wire(
          { Badge: { Cart: { count: { into: 'n', map: (count) => count * factor } } } },
          { id: 'wiring' },
        );
        await expectState(badge, { n: 2 * factor });
      }
    });

    it('has a loop stopped', async () => {
      const n = { into: 'n', map: (turn) => Math.min(turn + 1, 1000) };
      wire({ Badge: { Other: { n } }, Other: { Badge: { n } } });
      await kit.place(kit.define('Other', { state: initial }));
      await (await place()).set({ n: 1 });
      await expectOneLoop(/(Badge → Other → Badge|Other → Badge → Other)/);
    });
  });
}

describe('into, on an element', () => {
  class Badge extends StruxElement {
    static struxName = 'Badge';
    static properties = { n: {} };
    constructor() {
      super();
      this.n = 0;
    }
  }

  it('prefers a reactive property, and takes the rules of its class', async () => {
    Badge.takesStateWhen({ Cart: rules });
    const badge = await connect(Badge);
    publish('Cart', { count: 2, lines: [] });
    await badge.updateComplete;
    expect([badge.n, badge.state, updatesOf('Badge')]).to.eql([
      2,
      { isEmpty: true },
      [{ n: 2, isEmpty: true }],
    ]);
  });

  it('hears events before its first update, also by a rule that catches up', async () => {
    wire({ Badge: { Cart: { ...rules, viewed: true } } }, { catchUp: true });
    const badge = container().appendChild(create(Badge));
    const heard = [];
    badge.componentTakesState = (_appState, _source, diff) => heard.push(diff);
    emit('Cart', 'viewed', 1);
    emit('Cart', 'count', 2);
    await settled();
    expect([heard, store.getState()]).to.eql([[{ viewed: 1 }], { Badge: { n: 2 } }]);
  });

  it('says so if its state is a property of its own, and has no key to set', async () => {
    class Drawer extends Badge {
      static properties = { state: {} };
    }
    wire({ Badge: { Cart: rules } });
    const drawer = await connect(Drawer);
    drawer.state = 'open';
    publish('Cart', { count: 1, lines: [] });
    expect([drawer.n, drawer.state]).to.eql([1, 'open']);
    expect(takeErrors()[0].message).to.match(/one of its reactive properties, but got "isEmpty"/);
  });
});

describe('into, on useTakesState', () => {
  const own = (factor) => ({ Cart: { count: { into: 'n', map: (count) => count * factor } } });

  for (const name of [undefined, 'Badge']) {
    it(`brings the value once in diff, by the latest map, ${name ? 'with' : 'without'} a name`, async () => {
      publish('Cart', { count: 1 });
      const heard = [];
      const Badge = ({ factor }) =>
        useTakesState(own(factor), (_appState, _source, diff) => heard.push(diff), { name }) ??
        null;
      const { rerender } = render(
        <StrictMode>
          <Badge factor={1} />
        </StrictMode>,
      );
      rerender(
        <StrictMode>
          <Badge factor={10} />
        </StrictMode>,
      );
      publish('Cart', { count: 2 });
      expect(heard).to.eql([{ n: 1 }, { n: 20 }]);
    });
  }

  it('leaves its own rule to the state hooks of its name, also those that come after it', async () => {
    publish('Cart', { count: 1 });
    const heard = [];
    function Badge() {
      useTakesState(own(2), (_appState, _source, diff) => heard.push(diff), { name: 'Badge' });
      return useStruxState('Badge', { n: 0 })[0].n;
    }
    const { host, rerender, unmount } = render([<Badge key="a" />, <Badge key="b" />]);
    expect(host.textContent).to.equal('22');
    rerender([<Badge key="b" />]);
    flushSync(() => publish('Cart', { count: 2 }));
    expect([host.textContent, heard]).to.eql(['4', []]);
    unmount();
    observe({}, (_appState, _source, diff) => heard.push(diff), { name: 'Badge' });
    expect(heard).to.eql([]);
  });
});
