import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { html, render as renderTemplate } from 'lit';
import { startTransition, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import { StruxElement, clear, forget, observe, publish, store, wire } from 'strux';
import { Component, useStruxState } from 'strux/react-bridge';
import { changes, states } from '../support/changes.js';
import { everyKit, itIfAway, lit } from '../support/kits.jsx';
import { connect, create } from '../support/lit.js';
import { expectOneLoop } from '../support/loops.js';
import { container, nextTask, settled } from '../support/page.js';
import { render } from '../support/react.jsx';

const initial = { user: null, count: 0 };
const slice = (name = 'Session') => store.getState()[name];

const placeOn = (kit, statics, name) =>
  kit.place(kit.define('Session', { state: initial, struxShared: true, ...statics }), name);

for (const kit of everyKit) {
  describe(`shared state on ${kit.label}`, () => {
    const place = (statics, name) => placeOn(kit, statics, name);

    it('keeps two instances and their observer in agreement', async () => {
      const heard = [];
      observe({ Session: { user: true } }, (_appState, _source, { user }) => heard.push(user));
      const [desktop, mobile] = [await place(), await place()];
      await desktop.set({ user: 'ada' });
      await settled();
      expect(mobile.state.user).to.equal('ada');
      await mobile.set({ user: null });
      await settled();
      expect([heard, desktop.state.user, changes.length]).to.eql([['ada', null], null, 2]);
    });

    it('takes the slice at its mount and follows it, which publishes nothing', async () => {
      publish('Session', { user: 'ada' });
      const menu = await place();
      expect(menu.state).to.eql({ user: 'ada', count: 0 });
      publish('Session', { count: 1, extra: true });
      await settled();
      expect([menu.state, changes.length]).to.eql([{ user: 'ada', count: 1, extra: true }, 2]);
    });

    it('keeps its state at forget, and catches up after being away', async () => {
      const menu = await place();
      await menu.set({ user: 'ada' });
      forget('Session');
      await settled();
      menu.hide?.();
      publish('Session', { count: 5 });
      menu.show?.();
      await settled();
      expect(menu.state).to.eql({ user: 'ada', count: 5 });
    });

    it("publishes what it changed with the slice's old values, and fills what the slice lacks", async () => {
      const menu = await place({ struxKeys: ['user', 'count'] });
      publish('Session', { count: 3, foreign: 1 });
      await menu.set(({ count }) => ({ count: count + 1, secret: 1 }));
      expect(changes.at(-1)).to.deep.include({
        state: { count: 4, foreign: 1, user: null },
        previous: { count: 3, foreign: 1 },
      });
      expect(menu.state).not.to.have.property('foreign');
    });

    it('never replaces a value with a default, with struxPublishInitial', async () => {
      publish('Session', { user: 'ada' });
      await place({ struxPublishInitial: true });
      await place({ struxPublishInitial: true });
      await settled();
      expect(states()).to.eql([{ user: 'ada' }, { user: 'ada', count: 0 }]);
    });

    it('agrees when two instances set one key in one batch, and keeps both if they set two', async () => {
      const menus = [await place(), await place()];
      flushSync(() => menus.forEach((menu, index) => menu.setState({ count: index + 1 })));
      await settled();
      // Each is published, and the one that its framework commits last wins.
      expect(states().map(({ count }) => count)).to.have.members([1, 2]);
      expect(menus.map(({ state }) => state.count)).to.eql([slice().count, slice().count]);
      flushSync(() => {
        menus[0].setState({ ...menus[0].state, user: 'ada' });
        menus[1].setState({ ...menus[1].state, count: 7 });
      });
      await settled();
      expect([slice(), ...menus.map(({ state }) => state)]).to.eql(
        Array(3).fill({ user: 'ada', count: 7 }),
      );
    });

    it('does not take over what into had set from a source that has since been cleared', async () => {
      wire({ Session: { Login: { user: { into: 'user' } } } });
      publish('Login', { user: 'ada' });
      const first = await place();
      await settled();
      first.leave();
      clear('Login');
      const second = await place();
      await settled();
      expect([second.state, slice()]).to.eql([initial, initial]);
    });

    itIfAway(kit)('applies an update that it makes while away on top of the slice', async () => {
      const menu = await place();
      menu.hide();
      publish('Session', { count: 5 });
      menu.setState(({ count }) => ({ count: count + 1 }));
      await settled();
      menu.show();
      await settled();
      expect([slice().count, menu.state.count]).to.eql([6, 6]);
    });

    it("takes a new name's slice or else its initial state, and leaves an earlier update to the old", async () => {
      publish('Row/2', { count: 2 });
      const row = await place({}, 'Row/1');
      flushSync(() => {
        row.setState({ user: 'ada' });
        row.rename('Row/2');
      });
      await settled();
      expect(row.state).to.eql({ user: null, count: 2 });
      row.rename('Row/3');
      await settled();
      expect(row.state).to.eql(initial);
      expect(store.getState()).to.eql({
        'Row/2': { count: 2 },
        'Row/1': { user: 'ada', count: 0 },
      });
    });
  });

  for (const struxShared of [false, true]) {
    describe(`clear, on ${struxShared ? 'shared' : 'unshared'} ${kit.label}`, () => {
      async function logIn(statics) {
        const menu = await placeOn(kit, { struxShared, ...statics });
        await menu.set({ user: 'ada', admin: true });
        return menu;
      }

      it('returns a live instance to its initial state, which publishes nothing', async () => {
        const menu = await logIn({ struxPublishInitial: true });
        clear('Session');
        await settled();
        expect([menu.state, store.getState()]).to.eql([initial, {}]);
        await menu.set({ count: 1 });
        expect(slice()).to.eql({ user: null, count: 1 });
      });

      it('leaves the keys that it does not publish', async () => {
        const menu = await logIn({ struxKeys: ['user'] });
        clear('Session');
        await settled();
        expect(menu.state).to.eql({ ...initial, admin: true });
      });

      it('voids an update that is pending, and keeps one that follows', async () => {
        const menu = await logIn();
        menu.setState({ user: 'eve' });
        clear('Session');
        await settled();
        expect([menu.state, store.getState()]).to.eql([initial, {}]);
        menu.setState({ user: 'eve' });
        clear('Session');
        await menu.set({ count: 1 });
        expect(slice()).to.eql({ user: null, count: 1 });
      });

      it('keeps a second instance of the same commit from publishing the last user', async () => {
        const menus = [await logIn(), await logIn()];
        observe({ Session: { count: (now) => now > 0 } }, () => clear('Session'));
        flushSync(() => menus.forEach((menu, index) => menu.setState({ count: index + 1 })));
        await settled();
        expect([store.getState(), ...menus.map(({ state }) => state)]).to.eql([
          {},
          initial,
          initial,
        ]);
      });

      itIfAway(kit)(
        'gives the old name nothing back if an absent instance returns under another',
        async () => {
          const menu = await logIn();
          menu.hide();
          menu.setState({ count: 1 });
          clear('Session');
          menu.rename('Other');
          menu.show();
          await settled();
          expect([menu.state, store.getState()]).to.eql([initial, {}]);
        },
      );

      it('leaves a key that into keeps equal to another source', async () => {
        wire({ Session: { Settings: { count: { into: 'count' } } } });
        publish('Settings', { count: 5 });
        const menu = await logIn();
        clear('Session');
        await settled();
        expect([menu.state, slice()]).to.eql([{ user: null, count: 5 }, undefined]);
      });

      itIfAway(kit)(
        'reaches an absent instance when it returns, or before it publishes',
        async () => {
          const [returning, publishing] = [await logIn(), await logIn()];
          returning.hide();
          publishing.hide();
          clear('Session');
          returning.show();
          await settled();
          expect([returning.state, store.getState()]).to.eql([initial, {}]);
          publishing.setState({ count: 1 });
          await settled();
          publishing.show();
          await settled();
          expect(slice()).to.eql({ user: null, count: 1 });
        },
      );
    });
  }

  itIfAway(kit)(
    `tells an absent ${kit.label} that catches up of a clear, once, and never of a forget`,
    async () => {
      wire({ Header: { Session: { user: true, roles: (now) => now.length } } }, { catchUp: true });
      const header = await kit.place(kit.define('Header'));
      for (const drop of [clear, forget]) {
        publish('Session', { user: 'ada', roles: ['admin'] });
        header.hide();
        drop('Session');
        header.show();
        header.hide();
        header.show();
      }
      expect(header.heard.map(([, diff]) => diff.user)).to.eql(['ada', undefined, 'ada']);
    },
  );
}

describe('a setState before the first mount', () => {
  const increment = ({ count }) => ({ count: count + 1 });
  const Child = ({ onMount }) => useLayoutEffect(onMount, []) ?? null;
  const mounts = {
    'an element'(callback) {
      const element = create(lit.define('Session', { state: initial, struxShared: true }));
      element.setState(increment, callback);
      container().append(element);
    },
    "a class's child"(callback) {
      class Session extends Component {
        static struxShared = true;
        state = initial;
        render() {
          return <Child onMount={() => this.setState(increment, callback)} />;
        }
      }
      render(<Session />);
    },
    "a hook's child"(callback) {
      function Session() {
        const [, setState] = useStruxState('Session', initial, { shared: true });
        return <Child onMount={() => setState(increment, callback)} />;
      }
      render(<Session />);
    },
  };

  for (const [label, mount] of Object.entries(mounts)) {
    for (const [saved, count] of [
      [{ count: 3 }, 4],
      [{ user: null }, 1],
    ]) {
      it(`of ${label} applies once on top of ${JSON.stringify(saved)}`, async () => {
        publish('Session', saved);
        const seen = [];
        mount(() => seen.push(slice().count));
        await settled();
        expect([seen, states()]).to.eql([[count], [saved, { user: null, count }]]);
      });
    }
  }

  it('is void after a clear', async () => {
    const element = create(lit.define('Session', { state: initial }));
    element.setState({ user: 'ada' });
    clear('Session');
    element.setState({ count: 1 });
    container().append(element);
    await settled();
    expect(states()).to.eql([{ user: null, count: 1 }]);
  });
});

describe("an element's shared properties", () => {
  class Row extends StruxElement {
    static struxShared = true;
    static properties = { label: {}, isOpen: { state: true } };
    constructor() {
      super();
      this.isOpen = false;
    }
  }
  customElements.define('shared-row', Row);

  const templates = {
    after: (id) => html`<shared-row strux-name=${id} .label=${`label ${id}`}></shared-row>`,
    before: (id) => html`<shared-row .label=${`label ${id}`} strux-name=${id}></shared-row>`,
  };
  for (const [order, template] of Object.entries(templates)) {
    it(`go to the new name if a template sets them ${order} it, and inner state to the old`, async () => {
      const host = container();
      renderTemplate(template('a'), host);
      const row = host.firstElementChild;
      await row.updateComplete;
      row.isOpen = true;
      renderTemplate(template('b'), host);
      await settled();
      expect(store.getState()).to.eql({
        a: { label: 'label a', isOpen: true },
        b: { label: 'label b', isOpen: false },
      });
    });
  }

  it('return to their first values at clear, also on a detached element', async () => {
    const row = container().appendChild(Object.assign(new Row(), { label: 'first' }));
    await row.updateComplete;
    row.label = 'second';
    await row.updateComplete;
    row.remove();
    clear('Row');
    row.label += '!';
    await row.updateComplete;
    expect(slice('Row')).to.eql({ label: 'first!', isOpen: false });
  });

  it('may have a setter that changes what it is given, or none', async () => {
    class Volume extends StruxElement {
      static struxShared = true;
      static properties = { level: {}, isLoud: { noAccessor: true } };
      #level = 0;
      get level() {
        return this.#level;
      }
      set level(level) {
        this.#level = Math.min(level, 10);
      }
      get isLoud() {
        return this.#level > 5;
      }
    }
    const volume = await connect(Volume);
    publish('Volume', { level: 99, isLoud: false });
    await settled();
    expect([volume.level, changes.length]).to.eql([10, 1]);
  });
});

it('has a loop between two shared instances stopped', async () => {
  class Session extends Component {
    static struxShared = true;
    state = initial;
    componentDidUpdate() {
      const { count } = this.state;
      if (count % 2 === this.props.parity && count < 1000) this.setState({ count: count + 1 });
    }
    render() {
      return null;
    }
  }
  render(<Session parity={0} />);
  render(<Session parity={1} />);
  publish('Session', { count: 1 });
  await expectOneLoop('Session → Session');
});

it('takes, and does not replace, the value of a key that a hook starts to share', async () => {
  publish('Session', { user: 'ada', count: 5 });
  let setState;
  function Menu({ keys }) {
    const [state, set] = useStruxState('Session', initial, { shared: true, keys });
    setState = set;
    return state.count;
  }
  const { host, rerender } = render(<Menu keys={['user']} />);
  rerender(<Menu keys={['user', 'count']} />);
  flushSync(() => setState({ user: 'bob' }));
  expect([host.textContent, slice()]).to.eql(['5', { user: 'bob', count: 5 }]);
});

it('rejects a struxShared that is no boolean', () => {
  const Bad = lit.define('Session', { struxShared: ['user'] });
  expect(() => create(Bad)).to.throw(TypeError, /Session's struxShared must be a boolean/);
});

it('ends with every shared instance equal to the slice, under any interleaving', async () => {
  const step = fc.record({
    kind: fc.constantFrom(
      'set',
      'set',
      'add',
      'flush',
      'transition',
      'publish',
      'hide',
      'show',
      'clear',
      'microtask',
      'task',
    ),
    who: fc.nat(everyKit.length - 1),
    key: fc.constantFrom('a', 'b'),
    value: fc.nat(3),
  });
  let runs = 0;

  async function play(steps) {
    const name = `Shared/${runs++}`;
    const state = { a: 0, b: 0 };
    const instances = [];
    for (const kit of everyKit)
      instances.push(await kit.place(kit.define(name, { state, struxShared: true })));
    for (const { kind, who, key, value } of steps) {
      const instance = instances[who];
      const set = () => instance.setState({ [key]: value });
      const actions = {
        set,
        add: () => instance.setState((before) => ({ [key]: before[key] + 1 })),
        flush: () => flushSync(set),
        transition: () => startTransition(set),
        publish: () => publish(name, { [key]: value }),
        hide: instance.hide,
        show: instance.show,
        clear: () => clear(name),
      };
      if (actions[kind]) actions[kind]();
      else await (kind === 'task' ? nextTask() : undefined);
    }
    for (const instance of instances) instance.show?.();
    await settled();
    const expected = () => Array(instances.length).fill({ ...state, ...slice(name) });
    const agrees = () =>
      instances.every((instance) =>
        ['a', 'b'].every((key) => instance.state[key] === expected()[0][key]),
      );
    for (let round = 0; round < 10 && !agrees(); round++) await settled();
    expect(
      instances.map((instance) => instance.state),
      JSON.stringify([slice(name), instances.map((i) => i.state)]),
    ).to.eql(expected());
    for (const instance of instances) instance.leave();
  }

  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 20, size: 'max' }), play), {
    seed: 12,
    numRuns: 150,
    includeErrorInReport: true,
  });
});
