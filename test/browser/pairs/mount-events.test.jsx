import { expect } from '@open-wc/testing';
import { Component as PlainComponent, StrictMode, useEffect, useLayoutEffect } from 'react';
import { h, onMounted } from 'vue';
import { emit, publish, request, wire } from 'strux/core';
import { Component, useStruxState, useTakesState } from 'strux/react-bridge';
import { useTakesState as useTakesStateInVue } from 'strux/vue';
import { settled, takeErrors } from '../support/page.js';
import { hiders, render } from '../support/react.jsx';
import { mountApp } from '../support/vue.js';

const rules = { Child: { ready: true } };

/** Each calls `onMount` as it mounts. */
const reactChildren = {
  'a layout effect': ({ onMount }) => useLayoutEffect(() => void onMount(), []),
  'an effect': ({ onMount }) => useEffect(() => void onMount(), []),
  componentDidMount: class extends PlainComponent {
    componentDidMount() {
      this.props.onMount();
    }
    render() {
      return null;
    }
  },
};

const reactParents = {
  'a hook': (rules, hear, options) =>
    function Parent({ children }) {
      useTakesState(rules, (_appState, _source, diff) => hear(diff), options);
      return children;
    },
  ...Object.fromEntries(
    ['a class', 'a class with componentDidMount'].map((label) => [
      label,
      (rules, hear, options) => {
        class Parent extends Component {
          componentTakesState(_appState, _source, diff) {
            return hear(diff);
          }
          render() {
            return this.props.children;
          }
        }
        if (label !== 'a class') Parent.prototype.componentDidMount = () => {};
        Parent.takesStateWhen(rules, options);
        return Parent;
      },
    ]),
  ),
};

/** Each mounts a parent with these rules around a child that calls `onMount`. */
const families = {
  'a Vue component, from onMounted'(rules, hear, onMount, options) {
    const Child = { setup: () => (onMounted(onMount), () => null) };
    mountApp(() => {
      useTakesStateInVue(rules, (_appState, _source, diff) => hear(diff), options);
      return () => h(Child);
    });
  },
};
for (const [parent, define] of Object.entries(reactParents)) {
  for (const [child, Child] of Object.entries(reactChildren)) {
    families[`${parent}, from ${child}`] = (rules, hear, onMount, options) => {
      const Parent = define(rules, hear, options);
      render(
        <Parent>
          <Child onMount={onMount} />
        </Parent>,
      );
    };
  }
}

for (const [label, start] of Object.entries(families)) {
  describe(`what a child emits to ${label}`, () => {
    it('is heard once and in order, after catching up, and nothing from before is', async () => {
      const heard = [];
      publish('Cart', { count: 1 });
      start(
        rules,
        () => {},
        () => {},
      );
      emit('Child', 'ready', 'before');
      const onMount = () => (emit('Child', 'ready', 1), emit('Child', 'ready', 2));
      const both = { ...rules, Cart: { count: true } };
      start(both, (diff) => heard.push(diff), onMount, { catchUp: true });
      await settled();
      expect(heard).to.eql([{ count: 1 }, { ready: 1 }, { ready: 2 }]);
    });

    it('is answered once if it is a request', async () => {
      const replies = [];
      let calls = 0;
      const onMount = () => replies.push(request('Child', 'ready'));
      start({ Child: { ready: { answer: true } } }, () => ++calls, onMount);
      expect([await Promise.all(replies), calls]).to.eql([[1], 1]);
    });
  });
}

describe('the events of a mounting commit', () => {
  const Child = reactChildren['a layout effect'];

  it('go into a state hook', async () => {
    wire({ Parent: { Child: { ready: { into: 'status' } } } });
    function Parent() {
      const [{ status }] = useStruxState('Parent', { status: 'waiting' });
      return [status, <Child key="child" onMount={() => emit('Child', 'ready', 'ready')} />];
    }
    const { host } = render(<Parent />);
    await settled();
    expect(host.textContent).to.equal('ready');
  });

  for (const [parent, define] of Object.entries(reactParents)) {
    it(`reach ${parent} from the page that it replaces`, () => {
      const heard = [];
      const Parent = define(rules, ({ ready }) => heard.push(ready));
      const OldPage = () => useLayoutEffect(() => () => emit('Child', 'ready', 'leaving'), []);
      render(<OldPage />).rerender(<Parent />);
      expect(heard).to.eql(['leaving']);
    });

    if (hiders.Activity) {
      it(`reach ${parent} from its child when Activity first shows both`, async () => {
        const { Activity } = await import('react');
        const heard = [];
        const Parent = define(rules, ({ ready }) => heard.push(ready));
        const page = (
          <Parent children={<Child onMount={() => emit('Child', 'ready', 'mounting')} />} />
        );
        const { rerender } = render(<Activity mode="hidden">{page}</Activity>);
        await settled();
        emit('Child', 'ready', 'while hidden');
        await settled();
        rerender(<Activity mode="visible">{page}</Activity>);
        expect(heard).to.eql(['mounting']);
      });
    }

    it(`are not brought to ${parent} again when StrictMode mounts it again`, async () => {
      const heard = [];
      const Parent = define(rules, ({ ready }) => heard.push(ready));
      let count = 0;
      render(
        <StrictMode>
          <Parent>
            <Child onMount={() => emit('Child', 'ready', ++count)} />
          </Parent>
        </StrictMode>,
      );
      await settled();
      expect(heard).to.eql([1]);
    });
  }

  it('are reported if there are too many to keep', () => {
    const heard = [];
    const burst = () => {
      for (let count = 1; count <= 20_000; count++) emit('Child', 'ready', count);
    };
    families['a hook, from a layout effect'](rules, ({ ready }) => heard.push(ready), burst);
    expect([heard.length, heard.at(-1)]).to.eql([10_000, 20_000]);
    expect(takeErrors()[0].message).to.match(/Child sent more than 10000 events while an observer/);
  });

  if (hiders.Activity) {
    it('start when Activity first shows a hook, and not when it is rendered hidden', async () => {
      const { Activity } = await import('react');
      const heard = [];
      const Parent = reactParents['a hook'](rules, ({ ready }) => heard.push(ready));
      const page = (mode) => (
        <Activity mode={mode}>
          <Parent>
            <Child onMount={() => emit('Child', 'ready', 'mounting')} />
          </Parent>
        </Activity>
      );
      const { rerender } = render(page('hidden'));
      await settled();
      emit('Child', 'ready', 'before');
      rerender(page('visible'));
      expect(heard).to.eql(['mounting']);
    });
  }
});
