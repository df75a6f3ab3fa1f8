import { expect } from '@open-wc/testing';
import * as React from 'react';
import { memo, useEffect, useLayoutEffect, useState } from 'react';
import * as ReactDOM from 'react-dom';
import {
  Component,
  forget,
  observe,
  publish,
  store,
  useStruxValue,
  useTakesState,
} from 'strux/react-bridge';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, container } from '../support/page.js';
import { muteConsoleErrors, render } from '../support/react.jsx';

const { flushSync } = ReactDOM;
const Count = memo(() => `[${useStruxValue('Cart', 'count')}]`);

describe('useStruxValue', () => {
  /** Shows one reader, and with `more()` mounts a second. `commits` has the text at each of those. */
  function renderReaders() {
    const commits = [];
    const host = {};
    function List() {
      const [length, setLength] = useState(1);
      host.more = () => flushSync(() => setLength((before) => before + 1));
      useLayoutEffect(() => {
        if (host.element) commits.push(host.element.textContent);
      });
      return Array.from({ length }, (_, key) => <Count key={key} />);
    }
    host.element = render(<List />).host;
    return { commits, more: () => host.more(), host: host.element };
  }

  const flushers = {
    'an earlier handler': (flush) => observe({ Cart: { count: true } }, flush),
    'a store subscriber': (flush) => afterTest(store.subscribe(flush)),
    'the handler that has published': (flush) =>
      observe({ Go: { count: true } }, (_appState, _source, diff) => {
        publish('Cart', diff);
        flush();
      }),
  };
  for (const [label, start] of Object.entries(flushers)) {
    it(`shows one value in a commit that ${label} flushes`, () => {
      publish('Cart', { count: 1 });
      start(() => readers.more());
      const readers = renderReaders();
      publish(label.includes('published') ? 'Go' : 'Cart', { count: 2 });
      expect(readers.commits).to.eql(['[2][2]']);
    });
  }

  it('shows one value in a commit that is flushed right after a forget', () => {
    publish('Cart', { count: 1 });
    const { commits, more } = renderReaders();
    observe({ Go: { now: true } }, () => (forget('Cart'), more()));
    publish('Go', { now: 1 });
    expect(commits).to.eql(['[undefined][undefined]']);
  });

  it('is not stale if it mounts after a forget and a publish inside a handler', () => {
    publish('Cart', { count: 1 });
    const { host, more } = renderReaders();
    observe({ Go: { now: true } }, () => {
      forget('Cart');
      publish('Cart', { count: 2 });
      more();
    });
    flushSync(() => publish('Go', { now: 1 }));
    expect(host.textContent).to.equal('[2][2]');
  });

  it('shows what a stopped loop held back nowhere, until the next change', async () => {
    const { host, more } = renderReaders();
    const stop = observe({ Cart: { count: true } }, (_appState, _source, { count }) =>
      publish('Cart', { count: count + 1 }),
    );
    publish('Cart', { count: 0 });
    await expectOneLoop('Cart → Cart');
    stop();
    more();
    expect([host.textContent, store.getState().Cart.count]).to.eql(['[100][100]', 101]);
    flushSync(() => publish('Cart', { total: 1 }));
    expect(host.textContent).to.equal('[101][101]');
  });
});

function renderLegacy(element) {
  // React warns that this root is deprecated.
  muteConsoleErrors();
  const host = container();
  ReactDOM.render(element, host);
  afterTest(() => ReactDOM.unmountComponentAtNode(host));
  // The legacy root subscribes in a later task, unless another render comes first.
  ReactDOM.render(element, host);
  return { host };
}

const hasLegacyRoot = React.version.startsWith('18');

(hasLegacyRoot ? describe : describe.skip)('useStruxValue on the legacy root', () => {
  const useItems = () => useStruxValue('Cart', 'items');
  const useIndex = () => useStruxValue('Cart', 'index');
  const Both = () => useItems()[useIndex()].toUpperCase();
  const Child = ({ index }) => useItems()[index].toUpperCase();
  const Parent = () => <Child index={useIndex()} />;

  for (const [label, Type] of Object.entries({
    'one component': Both,
    'parent and child': Parent,
  })) {
    it(`brings two keys of one publish together to ${label}`, () => {
      publish('Cart', { items: ['a', 'b'], index: 1 });
      const { host } = renderLegacy(<Type />);
      publish('Cart', { items: ['c'], index: 0 });
      expect(host.textContent).to.equal('C');
      publish('Cart', { items: ['d', 'e'], index: 1 });
      expect(host.textContent).to.equal('E');
    });
  }

  const Row = ({ id }) => useStruxValue('Todos', 'byId')[id].toUpperCase();
  const rows = (ids) => ids.map((id) => <Row key={id} id={id} />);
  const rules = { Todos: { ids: true } };
  class ClassList extends Component {
    state = { ids: [1, 2] };
    componentTakesState(_appState, _source, diff) {
      this.setState(diff);
    }
    render() {
      return rows(this.state.ids);
    }
  }
  function HookList() {
    const [ids, setIds] = useState([1, 2]);
    useTakesState(rules, (_appState, _source, diff) => setIds(diff.ids));
    return rows(ids);
  }
  function KeyedList({ filter }) {
    return rows(useStruxValue('Todos', filter));
  }

  for (const List of [ClassList, HookList, KeyedList]) {
    it(`lets a ${List.name} remove and add rows that read the same change`, () => {
      ClassList.takesStateWhen(rules);
      publish('Todos', { all: [1, 2], ids: [1, 2], byId: { 1: 'a', 2: 'b' } });
      const { host } = renderLegacy(<List filter="all" />);
      for (let pass = 0; pass < 2; pass++) ReactDOM.render(<List filter="ids" />, host);
      publish('Todos', { ids: [2, 3], byId: { 2: 'c', 3: 'd' } });
      expect(host.textContent).to.equal('CD');
    });
  }
});

for (const [effect, useAnyEffect] of Object.entries({ useEffect, useLayoutEffect })) {
  describe(`a loop through useStruxValue and ${effect}`, () => {
    function Counter() {
      const count = useStruxValue('Cart', 'count');
      useAnyEffect(() => {
        if (count < 1000) publish('Cart', { count: count + 1 });
      }, [count]);
      return null;
    }

    it('is stopped if it runs inside a handler’s flushSync', async () => {
      observe({ Cart: { count: (now) => now === 0 } }, () => flushSync(() => {}));
      render(<Counter />);
      publish('Cart', { count: 0 });
      await expectOneLoop('Cart → Cart');
      expect(store.getState().Cart.count).to.equal(101);
    });

    (hasLegacyRoot ? it : it.skip)('is stopped on the legacy root', async () => {
      renderLegacy(<Counter />);
      publish('Cart', { count: 0 });
      await expectOneLoop('Cart → Cart');
      expect(store.getState().Cart.count).to.equal(101);
    });
  });
}
