import { expect } from '@open-wc/testing';
import * as React from 'react';
import { StrictMode, Suspense, createRef, startTransition } from 'react';
import { flushSync } from 'react-dom';
import { Component, PureComponent, publish, store, wire } from 'strux/react-bridge';
import { changes, states } from '../support/changes.js';
import { react } from '../support/kits.jsx';
import { expectOneLoop } from '../support/loops.js';
import { nextTask, settled, until } from '../support/page.js';
import { Boundary, hiders, mount, muteConsoleErrors, render } from '../support/react.jsx';

const count = { Cart: { count: true } };
const catchUp = { catchUp: true };
const strict = (element) => <StrictMode>{element}</StrictMode>;
const diffs = ({ heard }) => heard.map(([, diff]) => diff);
const defineCart = (statics) => react.define('Cart', { state: { count: 0 }, ...statics });

function defineBadge(options) {
  const Badge = react.define('Badge');
  Badge.takesStateWhen(count, options);
  return Badge;
}

it('runs on the React version that the page asks for', () => {
  expect(React.version.split('.')[0]).to.equal(document.documentElement.dataset.react);
});

describe("a class's own lifecycle methods", () => {
  const withMethods = (Base, log) =>
    class extends Base {
      componentDidMount() {
        log.push(['mount', this]);
      }
      componentDidUpdate(props, state) {
        log.push(['update', this, props.label, state]);
      }
      componentWillUnmount() {
        log.push(['unmount', this]);
      }
    };
  const styles = {
    'methods without super': withMethods,
    'inherited methods': (Base, log) => class extends withMethods(Base, log) {},
    'arrow fields': (Base, log) =>
      class extends Base {
        componentDidMount = () => log.push(['mount', this]);
        componentDidUpdate = (props, state) => log.push(['update', this, props.label, state]);
        componentWillUnmount = () => log.push(['unmount', this]);
      },
    'arrow fields beside a field called updater': (Base, log) =>
      class extends styles['arrow fields'](Base, log) {
        updater;
      },
    'arrow fields beside a field called refs': (Base, log) =>
      class extends styles['arrow fields'](Base, log) {
        refs;
      },
  };

  for (const [style, extend] of Object.entries(styles)) {
    it(`run once each as ${style}, while it observes from mount to unmount`, async () => {
      const log = [];
      const { instance, unmount } = mount(extend(defineBadge(), log), { label: 'a' });
      publish('Cart', { count: 1 });
      await instance.set({ shown: 1 });
      unmount();
      publish('Cart', { count: 2 });
      expect(log).to.eql([
        ['mount', instance],
        ['update', instance, 'a', null],
        ['unmount', instance],
      ]);
      expect(diffs(instance)).to.eql([{ count: 1 }]);
    });
  }

  it('leave a constructor that passes no props, context and snapshots working', async () => {
    const Theme = React.createContext('light');
    let snapshot;
    class Cart extends Component {
      static contextType = Theme;
      constructor() {
        super();
        this.state = { count: 0 };
      }
      getSnapshotBeforeUpdate() {
        return 'snapshot';
      }
      componentDidUpdate(_props, _state, value) {
        snapshot = value;
      }
      render() {
        return `${this.props.label} ${this.context} ${this.state.count}`;
      }
    }
    const { instance, host } = mount(Cart, { label: 'cart' }, (element) => (
      <Theme.Provider value="dark">{element}</Theme.Provider>
    ));
    flushSync(() => instance.setState((state, props) => ({ count: props.label.length })));
    expect([host.textContent, snapshot]).to.eql(['cart dark 4', 'snapshot']);
  });
});

describe('a class as a source', () => {
  it('publishes when shouldComponentUpdate skips rendering', async () => {
    const { instance } = mount(
      class extends defineCart() {
        shouldComponentUpdate = () => false;
      },
    );
    await instance.set({ count: 1 });
    expect(states()).to.eql([{ count: 1 }]);
  });

  it('skips equal renders as a PureComponent, and still publishes', () => {
    let renders = 0;
    class Cart extends PureComponent {
      state = { count: 0 };
      render() {
        return ++renders;
      }
    }
    const { instance } = mount(Cart);
    for (const count of [0, 1]) flushSync(() => instance.setState({ count }));
    expect(renders).to.equal(2);
    expect(states()).to.eql([{ count: 0 }, { count: 1 }]);
  });

  it('publishes derived state with a change, but not for props, forceUpdate or null', async () => {
    class Cart extends defineCart() {
      static getDerivedStateFromProps = ({ label }) => ({ label });
    }
    const { instance, rerender } = mount(Cart, { label: 'a' });
    rerender(<Cart label="b" />);
    flushSync(() => instance.forceUpdate());
    await instance.set(() => null);
    await instance.set({ count: 1 });
    expect(changes).to.eql([
      { source: 'Cart', state: { count: 1, label: 'b' }, previous: { count: 0, label: 'a' } },
    ]);
  });

  it('publishes before the callback of a null update that opens the batch', async () => {
    const { instance } = mount(defineCart());
    const first = instance.set(null).then(() => states());
    let seen;
    instance.setState(null, () => (seen = states()));
    instance.setState({ count: 1 });
    await first;
    expect(seen).to.eql([{ count: 1 }]);
  });

  it('keeps the store safe from a component that changes this.state in place', async () => {
    const { instance } = mount(defineCart());
    await instance.set({ count: 1 });
    instance.state.count = 2;
    await instance.set({});
    expect(changes.map(({ previous, state }) => [previous.count, state.count])).to.eql([
      [0, 1],
      [1, 2],
    ]);
  });

  it('publishes nothing of a render that throws, and stops observing with it', () => {
    muteConsoleErrors();
    class Fragile extends defineBadge() {
      render() {
        if (this.state?.broken) throw new Error('boom');
        return null;
      }
    }
    const { instance, host } = mount(Fragile, {}, (element) => <Boundary>{element}</Boundary>);
    flushSync(() => instance.setState({ broken: true }));
    publish('Cart', { count: 1 });
    expect(host.textContent).to.equal('Error: boom');
    expect(Object.keys(store.getState())).to.eql(['Cart']);
    expect(instance.heard).to.eql([]);
  });

  it('publishes a transition only when it commits', async () => {
    let release;
    let pending = new Promise((resolve) => (release = resolve));
    let hasSuspended = false;
    class Cart extends defineCart() {
      render() {
        if (!this.state.count || !pending) return null;
        hasSuspended = true;
        throw pending;
      }
    }
    const { instance } = mount(Cart, {}, (element) => <Suspense>{element}</Suspense>);
    startTransition(() => instance.setState({ count: 1 }));
    await until(() => hasSuspended);
    await instance.set(null);
    expect(changes).to.eql([]);
    await instance.set({ urgent: true });
    pending = release();
    await until(() => changes.length === 2);
    expect(states()).to.eql([
      { count: 0, urgent: true },
      { count: 1, urgent: true },
    ]);
  });

  it('publishes each change once under StrictMode', async () => {
    const { instance } = mount(defineCart({ struxPublishInitial: true }), {}, strict);
    await instance.set(({ count }) => ({ count: count + 1 }));
    expect(states()).to.eql([{ count: 0 }, { count: 1 }]);
  });

  it('is heard by a parent and a later sibling that are still mounting', () => {
    class Cart extends defineCart({ struxPublishInitial: true }) {
      componentDidMount() {
        this.setState({ count: 1 });
      }
    }
    const Badge = defineBadge();
    const sibling = createRef();
    const { instance } = mount(
      class extends Badge {
        render() {
          return [<Cart key="cart" />, <Badge key="badge" ref={sibling} />];
        }
      },
    );
    expect(diffs(instance)).to.eql([{ count: 0 }, { count: 1 }]);
    expect(diffs(sibling.current)).to.eql(diffs(instance));
  });

  it('has a loop stopped while a transition of the same instances is pending', async () => {
    wire({ Ping: { Pong: { turn: true } }, Pong: { Ping: { turn: true } } });
    const [ping, pong] = ['Ping', 'Pong'].map((name) => {
      function takes(_appState, _source, { turn }) {
        if (turn < 1000) this.setState({ turn: turn + 1 });
      }
      return mount(react.define(name, { takes })).instance;
    });
    startTransition(() => [ping, pong].forEach((instance) => instance.setState(null)));
    flushSync(() => ping.setState({ turn: 1 }));
    await expectOneLoop('Ping → Pong → Ping');
  });

  const Sibling = react.define('Sibling', {
    struxKeys: [],
    takes(_appState, _source, diff) {
      this.setState(diff);
    },
  });
  const layouts = {
    updates: (Child, turn) => <Child heard={turn} />,
    'mounts anew': (Child, turn) => <Child heard={turn} key={turn} />,
    'follows a sibling that observes too': (Child, turn) => [
      <Sibling key="sibling" />,
      <Child key="child" heard={turn} />,
    ],
    'follows a sibling that unmounts': (Child, turn) => [
      <Sibling key={turn ?? 0} />,
      <Child key="child" heard={turn} />,
    ],
  };

  for (const [label, layout] of Object.entries(layouts)) {
    it(`has a loop across two roots stopped that runs through a child that ${label}`, async () => {
      Sibling.takesStateWhen({ Ping: { turn: true }, Pong: { turn: true } });
      for (const [name, other] of [
        ['Pong', 'Ping'],
        ['Ping', 'Pong'],
      ]) {
        class Child extends react.define(name) {
          componentDidMount() {
            this.componentDidUpdate({});
          }
          componentDidUpdate({ heard }) {
            if (heard !== this.props.heard) this.setState({ turn: this.props.heard + 1 });
          }
        }
        class Parent extends Component {
          static struxKeys = [];
          componentTakesState(_appState, _source, { turn }) {
            // The limit keeps a broken guard from freezing the run.
            if (turn < 1000) this.setState({ turn });
          }
          render() {
            return layout(Child, this.state?.turn);
          }
        }
        Parent.takesStateWhen({ [other]: { turn: true } });
        mount(Parent);
      }
      publish('Ping', { turn: 1 });
      await expectOneLoop('Ping → Pong → Ping');
    });
  }
});

describe('a class as an observer', () => {
  it('hears what its own componentDidMount sets off, and catches up after that', () => {
    publish('Cart', { count: 1 });
    class Badge extends defineBadge(catchUp) {
      componentDidMount() {
        publish('User', { name: 'ada' });
        this.heard.push([null, 'set up']);
      }
    }
    Badge.takesStateWhen({ User: { name: true } });
    expect(diffs(mount(Badge).instance)).to.eql([{ name: 'ada' }, 'set up', { count: 1 }]);
  });

  it('catches up before the paint, and hears each change once, under StrictMode', () => {
    publish('Cart', { count: 1 });
    class Badge extends defineBadge(catchUp) {
      componentTakesState(...args) {
        super.componentTakesState(...args);
        this.setState(args[2]);
      }
      render() {
        return this.state?.count;
      }
    }
    const { instance, host } = mount(Badge, {}, strict);
    expect(host.textContent).to.equal('1');
    publish('Cart', { count: 2 });
    expect(diffs(instance)).to.eql([{ count: 1 }, { count: 2 }]);
  });

  for (const [label, createHider] of Object.entries(hiders)) {
    for (const options of [undefined, catchUp]) {
      it(`hears nothing while ${label} hides it, and ${options ? 'then what it missed' : 'never will'}`, async () => {
        const { wrap, hide, show } = createHider();
        const { instance } = mount(defineBadge(options), {}, wrap);
        publish('Cart', { count: 1 });
        hide();
        publish('Cart', { count: 2 });
        publish('Cart', { count: 3 });
        expect(instance.heard).to.have.length(1);
        show();
        hide();
        show();
        publish('Cart', { count: 4 });
        expect(diffs(instance).map((diff) => diff.count)).to.eql(options ? [1, 3, 4] : [1, 4]);
      });
    }

    it(`stays gone when it is deleted while ${label} hides it`, () => {
      const { wrap, hide } = createHider();
      const { instance, unmount } = mount(defineBadge(), {}, wrap);
      hide();
      unmount();
      publish('Cart', { count: 1 });
      expect(instance.heard).to.eql([]);
    });

    it(`publishes what it set while ${label} hid it, once`, async () => {
      const { wrap, hide, show } = createHider();
      const { instance } = mount(defineCart({ struxPublishInitial: true }), {}, wrap);
      hide();
      instance.setState({ count: 1 });
      await nextTask();
      show();
      await until(() => states().length > 1);
      await settled();
      expect(states()).to.eql([{ count: 0 }, { count: 1 }]);
    });

    for (const struxShared of [false, true]) {
      it(`publishes ${struxShared ? 'a shared' : 'an'} update that React applied while ${label} hid it, once`, async () => {
        const { wrap, hide, show } = createHider();
        const Cart = defineCart({ struxPublishInitial: true, struxShared });
        const { instance, unmount } = mount(Cart, {}, wrap);
        hide();
        instance.setState(({ count }) => ({ count: count + 1 }));
        await settled();
        show();
        await settled();
        expect(store.getState().Cart).to.eql({ count: 1 });
        unmount();
        await settled();
        expect(states()).to.eql([{ count: 0 }, { count: 1 }]);
      });
    }
  }

  it('follows its struxName prop while it is live', async () => {
    wire({ First: { Cart: { total: true } }, Second: count }, catchUp);
    const Badge = react.define('Badge');
    const { instance, rerender } = mount(Badge, { struxName: 'First' });
    publish('Cart', { count: 1 });
    rerender(<Badge struxName="Second" />);
    publish('Cart', { total: 1 });
    await instance.set({ shown: 1 });
    rerender(<Badge />);
    await instance.set({ shown: 2 });
    expect(diffs(instance)).to.eql([{ count: 1 }]);
    expect(Object.keys(store.getState())).to.eql(['Cart', 'Second', 'Badge']);
  });

  it('takes a new struxName at its next setState if it skipped that render', async () => {
    wire({ Second: count }, catchUp);
    class Badge extends react.define('Badge') {
      shouldComponentUpdate = () => false;
    }
    const { instance, rerender } = mount(Badge, { struxName: 'First' });
    publish('Cart', { count: 1 });
    rerender(<Badge struxName="Second" />);
    await instance.set({ shown: 1 });
    expect(diffs(instance)).to.eql([{ count: 1 }]);
    expect(Object.keys(store.getState())).to.eql(['Cart', 'Second']);
  });

  it('takes a new struxName at once, in a render that it skips', () => {
    wire({ Second: count });
    const log = [];
    const Child = ({ name }) => (log.push(`child ${name}`), name);
    class Badge extends react.define('Badge') {
      shouldComponentUpdate = () => false;
      componentDidUpdate() {
        log.push('update');
      }
      render() {
        return <Child name={this.props.struxName} />;
      }
    }
    const { instance, rerender, host } = mount(Badge, { struxName: 'First' });
    rerender(<Badge struxName="Second" />);
    publish('Cart', { count: 1 });
    expect(diffs(instance)).to.eql([{ count: 1 }]);
    expect([host.textContent, log]).to.eql(['First', ['child First']]);
    flushSync(() => instance.forceUpdate());
    expect(log).to.eql(['child First', 'child Second', 'update']);
  });

  it('throws to the error boundary for an empty struxName prop', () => {
    muteConsoleErrors();
    const Badge = defineBadge();
    const { host } = render(
      <Boundary>
        <Badge struxName="" />
      </Boundary>,
    );
    expect(host.textContent).to.match(/^TypeError: .*Badge.*non-empty string, but got ""/);
  });
});
