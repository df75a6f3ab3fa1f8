import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { createRef, StrictMode, Suspense, useEffect, useLayoutEffect, useState } from 'react';
import { StruxElement, clear, observe, publish, store, wire } from 'strux';
import { persist } from 'strux/persist';
import { Component, useStruxState } from 'strux/react-bridge';
import { useStruxState as useVueState } from 'strux/vue';
import { savedIn, seed } from '../persist/support/storage.js';
import { changes } from '../support/changes.js';
import { connect } from '../support/lit.js';
import { afterTest, nextTask, settled, takeErrors } from '../support/page.js';
import { hiders, mount, render } from '../support/react.jsx';
import { mountApp } from '../support/vue.js';

const HEAD = 'strux::Recent';
const slice = () => store.getState().Recent;

/** The three ways in which `ids` can be waiting for a component called Recent. */
const sources = {
  saved() {
    seed({ ids: ['fern', 'moss'] }, { head: HEAD });
    afterTest(persist('Recent', { keys: ['ids'] }));
    return {};
  },
  shared() {
    publish('Recent', { ids: ['fern', 'moss'] });
    return { shared: true };
  },
  into() {
    publish('History', { seen: 'fern moss' });
    wire({ Recent: { History: { seen: { into: 'ids', map: (seen) => seen.split(' ') } } } });
    return {};
  },
};

/** Each mounts a Recent, whose first effect calls `onMount(ids, set)`. `renders` gets each `ids`. */
const bindings = {
  ...Object.fromEntries(
    Object.entries({ useEffect, useLayoutEffect }).map(([label, useSomeEffect]) => [
      `a hook with ${label}`,
      ({ shared }, onMount, renders = []) => {
        function Recent() {
          const [{ ids }, set] = useStruxState('Recent', { ids: [] }, { shared });
          renders.push(ids);
          useSomeEffect(() => void onMount(ids, set), []);
          return ids.join();
        }
        return render(<Recent />).host;
      },
    ]),
  ),
  'a class'({ shared }, onMount) {
    class Recent extends Component {
      static struxShared = shared;
      state = { ids: [] };
      componentDidMount() {
        onMount(this.state.ids, (patch) => this.setState(patch));
      }
      render() {
        return this.state.ids.join();
      }
    }
    return render(<Recent />).host;
  },
  async 'an element'({ shared }, onMount, renders = []) {
    class Recent extends StruxElement {
      static struxShared = shared;
      static properties = { ids: { state: true } };
      constructor() {
        super();
        this.ids = [];
      }
      firstUpdated() {
        onMount(this.ids, (patch) => queueMicrotask(() => Object.assign(this, patch)));
      }
      render() {
        renders.push(this.ids);
        return html`${this.ids.join()}`;
      }
    }
    return (await connect(Recent)).renderRoot;
  },
  'a Vue component'({ shared }, onMount, renders = []) {
    return mountApp(() => {
      const state = useVueState('Recent', { ids: [] }, { shared });
      onMount([...state.ids], (patch) => Object.assign(state, patch));
      return () => (renders.push([...state.ids]), state.ids.join());
    }).host;
  },
};

for (const [kind, prepare] of Object.entries(sources)) {
  for (const [label, start] of Object.entries(bindings)) {
    describe(`${label}, with a value that is waiting (${kind})`, () => {
      it('builds on that value as it mounts', async () => {
        const host = await start(prepare(), (ids, set) => set({ ids: [...ids, 'ivy'] }));
        await settled();
        expect([host.textContent, slice().ids]).to.eql(['fern,moss,ivy', ['fern', 'moss', 'ivy']]);
        if (kind === 'saved') expect(savedIn(localStorage, HEAD)).to.eql(slice());
      });

      if (label !== 'a class') {
        it('renders once', async () => {
          const renders = [];
          await start(prepare(), () => {}, renders);
          await settled();
          expect(renders).to.eql([['fern', 'moss']]);
        });
      }

      it('returns to its own initial state at clear', async () => {
        const host = await start(prepare(), () => {});
        await settled();
        clear(kind === 'into' ? 'History' : 'Recent');
        await settled();
        expect(host.textContent).to.equal('');
      });

      it(kind === 'into' ? 'publishes it, once' : 'publishes nothing', async () => {
        const options = prepare();
        const before = changes.length;
        await start(options, () => {});
        await settled();
        const published = changes.slice(before).map(({ state }) => state);
        expect(published).to.eql(kind === 'into' ? [{ ids: ['fern', 'moss'] }] : []);
      });
    });
  }
}

describe("a hook's first render", () => {
  it("can start React's own state", () => {
    publish('Draft', { text: 'Dear Ada' });
    function Editor() {
      const [draft] = useStruxState('Draft', { text: '' }, { shared: true });
      return useState(draft.text)[0];
    }
    expect(render(<Editor />).host.textContent).to.equal('Dear Ada');
  });

  it('has the later change of two that go into one key', async () => {
    wire({ Title: { A: { text: { into: 'text' } }, B: { text: { into: 'text' } } } });
    publish('B', { text: 'older' });
    publish('A', { text: 'newer' });
    const renders = [];
    const Title = () => void renders.push(useStruxState('Title', { text: '' })[0].text);
    render(<Title />);
    await settled();
    expect(renders).to.eql(['newer']);
  });

  it('reports a map that throws once, and starts from the initial value', async () => {
    publish('Cart', { count: 1 });
    const map = () => {
      throw new Error('no');
    };
    wire({ Badge: { Cart: { count: { into: 'count', map } } } });
    const Badge = () => useStruxState('Badge', { count: 0 })[0].count;
    expect(render(<Badge />).host.textContent).to.equal('0');
    expect(takeErrors().map(({ message }) => message)).to.eql([
      '[strux] Badge\'s rule for Cart.count threw: "no"',
    ]);
  });

  it('leaves nothing behind if React throws it away', async () => {
    sources.into();
    function Recent() {
      useStruxState('Recent', { ids: [] }, { publishInitial: true });
      throw new Promise(() => {});
    }
    render(
      <Suspense>
        <Recent />
      </Suspense>,
    );
    await settled();
    expect(slice()).to.equal(undefined);
  });

  it('is corrected if an earlier sibling changes the value as it mounts', async () => {
    sources.into();
    const Sibling = () => useLayoutEffect(() => publish('History', { seen: 'ivy' }), []);
    const Recent = () => useStruxState('Recent', { ids: [] })[0].ids.join();
    const { host } = render([<Sibling key="1" />, <Recent key="2" />]);
    await settled();
    expect([host.textContent, slice()]).to.eql(['ivy', { ids: ['ivy'] }]);
  });

  it("publishes what into has brought so that the hook's parent hears it", async () => {
    sources.into();
    const heard = [];
    const Recent = () => void useStruxState('Recent', { ids: [] });
    function Parent() {
      const handler = (_appState, _source, diff) => heard.push(diff);
      useLayoutEffect(() => observe({ Recent: { ids: true } }, handler), []);
      return <Recent />;
    }
    render(
      <StrictMode>
        <Parent />
      </StrictMode>,
    );
    await settled();
    expect(heard).to.eql([{ ids: ['fern', 'moss'] }]);
  });

  if (hiders.Activity) {
    it("does not show the last user's value after a clear that came before the mount", async () => {
      const { Activity } = await import('react');
      publish('Session', { user: 'ada' });
      const renders = [];
      function Session() {
        const [{ user }] = useStruxState('Session', { user: 'nobody' }, { shared: true });
        renders.push(user);
        return user;
      }
      const session = <Session />;
      const { host, rerender } = render(<Activity mode="hidden">{session}</Activity>);
      await settled();
      expect(renders).to.eql(['ada']);
      clear('Session');
      rerender(<Activity mode="visible">{session}</Activity>);
      await settled();
      expect([host.textContent, store.getState()]).to.eql(['nobody', {}]);
    });
  }
});

describe('a class with a waiting value', () => {
  beforeEach(() => publish('Session', { user: 'ada' }));

  class Session extends Component {
    static struxName = 'Session';
    static struxShared = true;
    state = { user: null, clicks: 0 };
    render() {
      return this.state.user;
    }
  }

  it('has its DOM and refs in componentDidMount, and lifecycle calls keep their order', () => {
    const calls = [];
    class Child extends Component {
      componentDidMount() {
        calls.push('child');
      }
      render() {
        return null;
      }
    }
    class Greeting extends Session {
      name = createRef();
      componentDidMount() {
        calls.push(this.name.current.textContent);
      }
      render() {
        const { user } = this.state;
        return user && [<b key="b" ref={this.name} children={user} />, <Child key="child" />];
      }
    }
    function Parent() {
      useLayoutEffect(() => void calls.push('parent'), []);
      return <Greeting />;
    }
    render(<Parent />);
    expect(calls).to.eql(['child', 'ada', 'parent']);
  });

  it('keeps its children through later renders', async () => {
    class Form extends Session {
      render() {
        return <input title={this.state.clicks} />;
      }
    }
    const { host, instance } = mount(Form);
    const input = host.firstChild;
    instance.setState({ clicks: 1 });
    await settled();
    expect([host.firstChild === input, input.title]).to.eql([true, '1']);
  });

  it('derives state from that value', () => {
    let seen;
    class Greeting extends Session {
      static getDerivedStateFromProps = (_props, { user }) => ({ greeting: `Hello ${user}` });
      componentDidMount() {
        seen = this.state.greeting;
      }
    }
    mount(Greeting);
    expect(seen).to.equal('Hello ada');
  });

  it('goes by the name in its props', () => {
    publish('Guest', { user: 'bob' });
    let seen;
    class Named extends Session {
      componentDidMount() {
        seen = this.state.user;
      }
    }
    mount(Named, { struxName: 'Guest' });
    expect(seen).to.equal('bob');
  });

  it('has it in componentDidMount if a library replaces render as that first runs', async () => {
    let seen;
    class Observed extends Session {
      componentDidMount() {
        seen = this.state.user;
      }
      render() {
        const value = () => <input title={this.state.user} />;
        Object.defineProperty(this, 'render', { value, configurable: false, writable: false });
        return this.render();
      }
    }
    const { host } = mount(Observed);
    await settled();
    expect([seen, host.firstChild.title]).to.eql(['ada', 'ada']);
  });

  it('has it in the first componentDidMount under StrictMode', () => {
    const seen = [];
    class Guard extends Session {
      componentDidMount() {
        seen.push(this.state.user);
      }
    }
    mount(Guard, {}, (element) => <StrictMode>{element}</StrictMode>);
    expect(seen).to.eql(['ada', 'ada']);
  });

  for (const [label, change] of Object.entries({
    clears: () => clear('Session'),
    'publishes the initial value of': () => publish('Session', { user: null }),
  })) {
    it(`drops it if an earlier sibling ${label} the name as it mounts`, async () => {
      let seen;
      class Guard extends Session {
        componentDidMount() {
          seen = this.state.user;
        }
      }
      const Sibling = () => useLayoutEffect(change, []);
      const { host } = render([<Sibling key="1" />, <Session key="2" />, <Guard key="3" />]);
      await settled();
      expect([host.textContent, seen]).to.eql(['', null]);
    });
  }

  it('applies an update from componentDidMount once under StrictMode, for each call', async () => {
    publish('Session', { clicks: 5 });
    let calls = 0;
    class Counter extends Session {
      componentDidMount() {
        calls++;
        this.setState(({ clicks }) => ({ clicks: clicks + 1 }));
      }
    }
    mount(Counter, {}, (element) => <StrictMode>{element}</StrictMode>);
    await settled();
    expect(store.getState().Session.clicks).to.equal(5 + calls);
  });
});

describe("an element's first willUpdate", () => {
  class Recent extends StruxElement {
    static properties = { ids: { state: true }, total: { state: true } };
    willUpdate() {
      if (!this.hasUpdated) this.ids = ['default'];
      this.total = this.ids.length;
    }
  }

  for (const [kind, prepare] of Object.entries(sources)) {
    it(`assigns initial state, and the waiting value follows (${kind})`, async () => {
      const { shared } = prepare();
      const statics = { struxName: 'Recent', struxShared: shared };
      const element = await connect(Object.assign(class extends Recent {}, statics));
      await settled();
      expect([element.ids, slice().ids]).to.eql(Array(2).fill(['fern', 'moss']));
      expect(element.total).to.equal(2);
      clear(kind === 'into' ? 'History' : 'Recent');
      await nextTask();
      expect(element.ids).to.eql(['default']);
    });
  }

  it('publishes what it derives from a waiting value', async () => {
    sources.saved();
    class Counted extends StruxElement {
      static struxName = 'Recent';
      static properties = { ids: { state: true }, total: { state: true } };
      willUpdate() {
        this.total = this.ids?.length ?? 0;
      }
    }
    await connect(Counted);
    expect(slice()).to.eql({ ids: ['fern', 'moss'], total: 2 });
  });
});

describe("what an element's first willUpdate derives from a waiting value", () => {
  class Cart extends StruxElement {
    static struxShared = true;
    static properties = { text: { state: true }, draft: { state: true } };
    constructor() {
      super();
      this.text = this.draft = '';
    }
  }

  it('does not outlast clear', async () => {
    publish('Cart', { text: 'Dear Ada' });
    const element = await connect(
      class extends Cart {
        static struxName = 'Cart';
        willUpdate() {
          if (!this.hasUpdated) this.draft = this.text;
        }
      },
    );
    clear('Cart');
    await settled();
    expect([element.text, element.draft]).to.eql(['', '']);
  });

  it('does not make clear publish', async () => {
    publish('Cart', { text: 'Dear Ada' });
    await connect(
      class extends Cart {
        static struxName = 'Cart';
        willUpdate(changed) {
          if (changed.has('text')) this.draft = this.text;
        }
      },
    );
    clear('Cart');
    await settled();
    expect(store.getState().Cart).to.equal(undefined);
  });
});
