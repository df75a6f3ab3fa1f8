import { expect } from '@open-wc/testing';
import {
  Component as PlainComponent,
  createContext,
  useContext,
  useEffect,
  useLayoutEffect,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { publish, store, wire } from 'strux/core';
import { Component, useStruxState, useStruxValue, useTakesState } from 'strux/react-bridge';
import { settled, takeErrors, until } from '../support/page.js';
import { Boundary, muteConsoleErrors, render } from '../support/react.jsx';

/** A loop that nothing stops ends here, so that its test fails and does not hang. */
const ENDLESS = 2000;
const current = () => store.getState().A?.n;

/** Each gets `A.n` in its own way, and renders `children(n)`. */
const parents = {
  useStruxValue: () => (props) => props.children(useStruxValue('A', 'n')),
  'useStruxState with into'() {
    wire({ Parent: { A: { n: { into: 'n' } } } });
    return (props) => props.children(useStruxState('Parent', { n: undefined })[0].n);
  },
  'a shared useStruxState': () => (props) =>
    props.children(useStruxState('A', { n: undefined }, { shared: true })[0].n),
  "useTakesState with React's state": () => (props) => {
    const [n, setN] = useState();
    useTakesState({ A: { n: true } }, (_appState, _source, diff) => setN(diff.n));
    return props.children(n);
  },
  'a class'() {
    class Parent extends Component {
      state = {};
      componentTakesState(_appState, _source, diff) {
        this.setState(diff);
      }
      render() {
        return this.props.children(this.state.n);
      }
    }
    Parent.takesStateWhen({ A: { n: true } });
    return Parent;
  },
};

const Value = createContext();
const step = (n, limit) => n < limit && publish('A', { n: n + 1 });

function ByEffect({ n, limit, useSomeEffect }) {
  useSomeEffect(() => void step(n, limit), [n]);
}

function ByContext({ limit }) {
  return <ByEffect n={useContext(Value)} limit={limit} useSomeEffect={useLayoutEffect} />;
}

function ByOwnState({ n, limit }) {
  useStruxState('Child', {});
  useLayoutEffect(() => void step(n, limit), [n]);
}

const [ByPlainClass, ByOurClass] = [PlainComponent, Component].map(
  (Base) =>
    class extends Base {
      static struxName = 'Child';
      componentDidUpdate({ n }) {
        if (n !== this.props.n) step(this.props.n, this.props.limit);
      }
      render() {
        return null;
      }
    },
);

/** Each publishes the next value, up to `limit`. */
const children = {
  'a layout effect': (props) => <ByEffect {...props} useSomeEffect={useLayoutEffect} />,
  context: ({ n, limit }) => (
    <Value.Provider value={n}>
      <ByContext limit={limit} />
    </Value.Provider>
  ),
  'a child that mounts anew': (props) => <ByOwnState key={props.n} {...props} />,
  "React's componentDidUpdate": (props) => <ByPlainClass {...props} />,
  'our componentDidUpdate': (props) => <ByOurClass {...props} />,
};

function Bystander() {
  useStruxValue('A', 'n');
}

function start(Parent, child, limit, hasBystander) {
  const { host } = render(
    <Boundary>
      {hasBystander && <Bystander />}
      <Parent>{(n) => child({ n, limit })}</Parent>
    </Boundary>,
  );
  publish('A', { n: 0 });
  return host;
}

async function expectStopped(host) {
  const reports = [];
  await until(() => {
    reports.push(...takeErrors().map(({ message }) => message));
    return reports.length || host.textContent || current() === ENDLESS;
  });
  await settled();
  const stoppedAt = current();
  await settled();
  takeErrors();
  expect([reports[0] ?? host.textContent].join()).to.match(/Stopped a loop|Maximum update depth/);
  expect(current()).to.equal(stoppedAt).and.to.be.below(200);
}

for (const [parent, define] of Object.entries(parents)) {
  describe(`a value that ${parent} passes down`, () => {
    for (const [label, child] of Object.entries(children)) {
      for (const hasBystander of [false, true]) {
        it(`stops a loop through ${label}${hasBystander ? ', beside another reader' : ''}`, () => {
          muteConsoleErrors();
          return expectStopped(start(define(), child, ENDLESS, hasBystander));
        });
      }
    }

    it('lets an exchange of 40 steps end by itself', async () => {
      const host = start(define(), children['a layout effect'], 40, true);
      await until(() => current() === 40);
      expect(host.textContent).to.equal('');
    });

    it('takes 300 separate changes for no loop', async () => {
      const Parent = define();
      function Echo({ n }) {
        useLayoutEffect(() => publish('B', { n }), [n]);
      }
      render(<Parent>{(n) => <Echo n={n} />}</Parent>);
      for (let n = 1; n <= 300; n++) flushSync(() => publish('A', { n }));
      await until(() => store.getState().B.n === 300);
    });
  });
}

for (const parent of ['useStruxValue', 'useStruxState with into', 'a shared useStruxState']) {
  it(`stops a loop through a child's passive effect under ${parent}`, () => {
    const child = (props) => <ByEffect {...props} useSomeEffect={useEffect} />;
    return expectStopped(start(parents[parent](), child, ENDLESS, false));
  });
}
