import { expect } from '@open-wc/testing';
import { StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { describeWiring, diagnose, trace } from 'strux/devtools';
import {
  Component,
  publish,
  useStruxState,
  useStruxValue,
  useTakesState,
  wire,
} from 'strux/react-bridge';
import { afterTest, container, until } from '../support/page.js';

function render(children) {
  const root = createRoot(container());
  afterTest(() => root.unmount());
  flushSync(() => root.render(<StrictMode>{children}</StrictMode>));
}

describe('devtools with React', () => {
  it('describes classes and each of the hooks, once under StrictMode', () => {
    class Badge extends Component {
      componentTakesState() {}
      render = () => null;
    }
    function Hooks() {
      useStruxState('Cart', { count: 0, draft: '' }, { keys: ['count'] });
      useTakesState({ Cart: { count: (now) => now > 1 } }, () => {}, { name: 'Limit' });
      return useStruxValue('Cart', 'count');
    }
    Badge.takesStateWhen({ Cart: { count: true } });
    render([<Badge key="badge" />, <Hooks key="hooks" />]);

    const { sources, observers, rules } = describeWiring();
    expect(sources).to.eql([{ name: 'Cart', keys: ['count'], seen: true, link: null }]);
    expect(observers).to.eql(
      ['(useStruxValue)', 'Badge', 'Limit'].map((name) => ({ name, instances: 1 })),
    );
    expect(rules.map(({ hasValidator }) => hasValidator)).to.eql([false, false, true]);
    expect(diagnose()).to.eql([]);
  });

  it('finds no problem on a mixed page, silent or not, with rules that come late', () => {
    let setQuery;
    class Cart extends Component {
      state = { count: 0 };
      componentTakesState() {}
      render = () => null;
    }
    function Search() {
      [, setQuery] = useStruxState('Search', { query: '' });
      useTakesState({}, () => {}, { name: 'Search' });
      return useStruxValue('Session', 'user');
    }
    publish('Session', { user: 'ada' });
    render([<Cart key="cart" />, <Search key="search" />]);
    expect(diagnose()).to.eql([]);

    wire({ Search: { Cart: { count: true } } }, { catchUp: true });
    Cart.takesStateWhen({ Session: { user: true } });
    expect(diagnose()).to.eql([]);
    flushSync(() => setQuery({ query: 'fern' }));
    expect(diagnose()).to.eql([]);
    wire({ Cart: { Search: { query: true } } });
    expect(diagnose().map(({ code }) => code)).to.eql(['cycle']);
  });

  it('says that a wired useStruxState needs useTakesState', () => {
    function Badge() {
      return useStruxState('Badge', { count: 0 })[0].count;
    }
    publish('Cart', { count: 1 });
    wire({ Badge: { Cart: { count: true } } });
    render(<Badge />);
    expect(diagnose().map(({ code }) => code)).to.eql(['no-handler']);
    expect(diagnose()[0].message).to.include('useTakesState({}, handler, { name: "Badge" })');
  });

  it("names the hook's keys as the fix for a secret", () => {
    function Login() {
      useStruxState('Login', { password: '' }, { publishInitial: true });
      return null;
    }
    render(<Login />);
    expect(diagnose().map(({ code }) => code)).to.eql(['exposed-secret']);
    expect(diagnose()[0].message).to.include('the keys option of its useStruxState');
  });

  it('follows a cause through a commit', async () => {
    function Badge() {
      const [, setState] = useStruxState('Badge', { count: 0 });
      useTakesState({ Cart: { count: true } }, (appState, source, diff) => setState(diff));
      return null;
    }
    render(<Badge />);
    const changes = [];
    afterTest(trace((change) => changes.push(change)));
    publish('Cart', { count: 1 });
    await until(() => changes.length === 2);
    expect(changes[1].cause).to.eql({ id: changes[0].id, source: 'Cart' });
  });
});
