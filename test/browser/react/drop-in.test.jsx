/** Whatever works on `React.Component` works the same on ours. */
import { expect } from '@open-wc/testing';
import * as React from 'react';
import { flushSync } from 'react-dom';
import { Component, PureComponent, clear, publish, store, wire } from 'strux/react-bridge';
import { react } from '../support/kits.jsx';
import { takeErrors } from '../support/page.js';
import { mount } from '../support/react.jsx';

const count = { Cart: { count: true } };

/** Checks that an instance hears a change, publishes a reply, and stops at its unmount. */
function expectWired({ instance, unmount }) {
  const heard = [];
  instance.componentTakesState = (_appState, _source, diff) => {
    heard.push(diff);
    instance.setState({ shown: diff.count });
  };
  wire({ Badge: count });
  flushSync(() => publish('Cart', { count: 1 }));
  unmount();
  publish('Cart', { count: 2 });
  expect([heard, store.getState().Badge?.shown]).to.eql([[{ count: 1 }], 1]);
}

for (const Base of [Component, PureComponent]) {
  describe(`an ES5 subclass of ${Base.name}`, () => {
    function inherit(Badge) {
      Badge.prototype = Object.create(Base.prototype, { constructor: { value: Badge } });
      Badge.prototype.render = () => null;
      return Badge;
    }

    it('may call its base without new, and assign its lifecycle methods', () => {
      const log = [];
      function Badge(props) {
        const self = Base.call(this, props) || this;
        log.push(self.props.label);
        self.componentDidMount = () => log.push('mount');
        return self;
      }
      expectWired(mount(Object.setPrototypeOf(inherit(Badge), Base), { label: 'a' }));
      expect(log).to.eql(['a', 'mount']);
    });

    it('may have an instance of its base as its prototype', () => {
      function Badge() {}
      Badge.prototype = Object.assign(new Base(), { constructor: Badge, render: () => null });
      mount(Badge).unmount();
      expectWired(mount(Badge));
    });

    it('need not call its base, nor inherit its statics', () => {
      expectWired(mount(inherit(function Badge() {})));
    });
  });

  describe(`a copy of ${Base.name}'s prototype`, () => {
    function copy(members) {
      function Badge() {}
      Object.assign(Badge.prototype, Base.prototype, { render: () => 'shown' }, members);
      return Badge;
    }

    it('renders, and takes part like a subclass', () => {
      const log = [];
      const mounted = mount(copy({ componentDidMount: () => log.push('mount') }));
      expect([mounted.host.textContent, log]).to.eql(['shown', ['mount']]);
      expect(!!mounted.instance.isPureReactComponent).to.equal(Base === PureComponent);
      expectWired(mounted);
    });

    it('takes part from its first setState if it has a componentWillMount, and is reported', () => {
      const componentWillMount = Object.assign(() => {}, { __suppressDeprecationWarning: true });
      const mounted = mount(copy({ componentWillMount }));
      flushSync(() => mounted.instance.setState({ shown: 0 }));
      expect(takeErrors().map(({ message }) => message)).to.match(/not tell when Badge mounted/);
      expectWired(mounted);
    });

    it('leaves a subclass its own componentWillMount, or none', () => {
      class Plain extends Base {}
      class Early extends Base {}
      const own = (Early.prototype.componentWillMount = () => {});
      expect([new Plain(), new Early()].map((instance) => instance.componentWillMount)).to.eql([
        undefined,
        own,
      ]);
    });
  });
}

it('reports that clear cannot remove a key on a React without enqueueReplaceState', () => {
  const { instance } = mount(react.define('Cart', { state: { count: 0 } }));
  instance.updater = { ...instance.updater, enqueueReplaceState: undefined };
  flushSync(() => instance.setState({ count: 1, coupon: 'FERN' }));
  flushSync(() => clear('Cart'));
  expect(instance.state).to.eql({ count: 0, coupon: undefined });
  expect(takeErrors().map(({ message }) => message)).to.match(/cannot remove "coupon" from Cart/);
});

it('makes a PureComponent an instance of both libraries’ classes, and no other', () => {
  class Plain extends Component {}
  class Pure extends PureComponent {}
  const types = [React.Component, React.PureComponent, Component, PureComponent, Plain, Pure];
  const matches = (value) => types.map((type) => +(value instanceof type)).join('');
  expect([new Plain(), new Pure(), new React.Component(), null].map(matches)).to.eql([
    '101010',
    '111101',
    '100000',
    '000000',
  ]);
});

describe('lifecycle methods', () => {
  const METHODS = ['componentDidUpdate', 'componentWillUnmount', 'render', 'shouldComponentUpdate'];
  const defineBadge = () =>
    class extends react.define('Badge') {
      componentDidUpdate() {}
      shouldComponentUpdate() {
        return true;
      }
    };
  const holders = {
    prototype: (instance) => Object.getPrototypeOf(instance),
    instance: (instance) => instance,
  };

  for (const [label, holderOf] of Object.entries(holders)) {
    it(`can be wrapped on the ${label} after mounting, as by a spy`, () => {
      const mounted = mount(defineBadge());
      const holder = holderOf(mounted.instance);
      const log = [];
      for (const name of METHODS) {
        const original = holder[name];
        holder[name] = function (...args) {
          log.push(name);
          return original?.apply(this, args);
        };
      }
      expectWired(mounted);
      expect(log).to.eql([
        'shouldComponentUpdate',
        'render',
        'componentDidUpdate',
        'componentWillUnmount',
      ]);
    });

    it(`can be replaced on the ${label} after mounting, as by a hot reload`, () => {
      const mounted = mount(defineBadge());
      const log = [];
      Object.assign(holderOf(mounted.instance), {
        render: () => 'new',
        componentWillUnmount: () => log.push(mounted.host.textContent),
      });
      expectWired(mounted);
      expect(log).to.eql(['new']);
    });
  }

  it('keep their arguments and results', () => {
    class Badge extends react.define('Badge') {
      componentDidMount(...args) {
        return args;
      }
      componentDidUpdate(...args) {
        return args;
      }
    }
    const { instance } = mount(Badge);
    expect([instance.componentDidMount(1, 2), instance.componentDidUpdate(3)]).to.eql([
      [1, 2],
      [3],
    ]);
  });

  it('are the prototype’s while one runs, so calling them by hand neither joins nor leaves', () => {
    const seen = [];
    class Badge extends react.define('Badge') {
      componentDidMount() {
        seen.push(this.componentDidMount === Badge.prototype.componentDidMount);
        seen.push(this.componentDidUpdate);
        this.componentWillUnmount();
      }
      componentWillUnmount() {}
    }
    expectWired(mount(Badge));
    expect(seen).to.eql([true, undefined]);
  });

  it('work as the listeners of another object', () => {
    class Badge extends react.define('Badge') {
      componentWillUnmount = () => 'saved';
    }
    const mounted = mount(Badge);
    expect(mounted.instance.componentWillUnmount.call(window)).to.equal('saved');
    expectWired(mounted);
  });

  it('may be fields of a subclass whose base assigns refs', () => {
    class Base extends react.define('Badge') {
      constructor() {
        super();
        this.refs = {};
      }
    }
    expectWired(
      mount(
        class extends Base {
          componentDidMount = () => {};
          componentWillUnmount = () => {};
        },
      ),
    );
  });

  it('are reported once if they are locked, and still run', () => {
    let mounts = 0;
    class Badge extends react.define('Badge') {
      constructor() {
        super();
        Object.defineProperty(this, 'componentDidMount', { value: () => mounts++ });
      }
    }
    mount(Badge);
    mount(Badge);
    const messages = takeErrors().map(({ message }) => message);
    expect([mounts, messages.length]).to.eql([2, 1]);
    expect(messages[0]).to.match(/Badge's componentDidMount is a locked property/);
  });

  it('add no enumerable member', () => {
    const keysOf = (Base) =>
      Object.keys(
        mount(
          class extends Base {
            render() {
              return null;
            }
          },
        ).instance,
      );
    expect(keysOf(React.Component)).to.include.members(keysOf(Component));
  });
});

describe('setState', () => {
  class Tagged {
    [Symbol.toStringTag] = 'Tagged';
    count = 1;
  }
  const patches = {
    'an array': ['a'],
    'an Error': Object.assign(new Error(), { status: 404 }),
    'an instance with a toStringTag': new Tagged(),
    'a Map': new Map(),
    'an updater that returns false': () => false,
  };

  for (const [label, patch] of Object.entries(patches)) {
    it(`takes ${label} as React does`, () => {
      const [theirs, ours] = [React.Component, Component].map((Base) => {
        class Cart extends Base {
          state = { count: 0 };
          render() {
            return null;
          }
        }
        const { instance } = mount(Cart);
        flushSync(() => instance.setState(patch));
        return instance.state;
      });
      expect([ours, store.getState().Cart]).to.eql([theirs, theirs]);
    });
  }
});

describe('takesStateWhen on a wrapper that has copied it', () => {
  const hoist = (Inner) =>
    Object.assign(React.memo(Inner), { takesStateWhen: Inner.takesStateWhen });

  it('reaches the class behind each WrappedComponent', () => {
    const Badge = react.define('Badge');
    const wrap = (Inner) => Object.assign(hoist(Inner), { WrappedComponent: Inner });
    const remove = wrap(wrap(Badge)).takesStateWhen(count);
    const { instance } = mount(Badge);
    publish('Cart', { count: 1 });
    remove();
    publish('Cart', { count: 2 });
    expect(instance.heard).to.eql([['Cart', { count: 1 }]]);
  });

  it('says so if nothing leads to the class', () => {
    hoist(react.define('Badge')).takesStateWhen(count)();
    expect(takeErrors().map(({ message }) => /Call it on the class itself/.test(message))).to.eql([
      true,
    ]);
  });
});
