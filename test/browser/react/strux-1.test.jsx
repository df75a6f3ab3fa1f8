/** What a program written for Strux 1.0 relies on, with only its import changed. */
import { expect } from '@open-wc/testing';
import { Component, store } from 'strux/react-bridge';
import '../support/page.js';
import { render } from '../support/react.jsx';

function createApp() {
  const log = [];
  class Speaker extends Component {
    // oxlint-disable-next-line no-useless-constructor -- 1.0 programs drop their props like this.
    constructor() {
      super();
    }
    componentDidMount() {
      this.setState(this.props.says);
    }
    componentTakesState(appState, triggerClass, diff) {
      log.push([this.constructor.name, triggerClass, diff, Object.keys(appState)]);
    }
    render() {
      return <p />;
    }
  }
  class Left extends Speaker {}
  class Right extends Speaker {}
  let left;
  const start = () =>
    render(
      <>
        <Left says={{ low: 1, high: 2 }} ref={(instance) => void (left = instance)} />
        <Right says={{ word: 'A' }} />
      </>,
    );
  const say = (patch) => new Promise((resolve) => left.setState(patch, resolve));
  return { Left, Right, log, start, say };
}

describe('a Strux 1.0 program', () => {
  it('has two classes that speak on mount hear each other, under their class names', async () => {
    const { Left, Right, log, start, say } = createApp();
    Left.takesStateWhen({ Right: { word: true } });
    Right.takesStateWhen({
      Left: { low: (now) => now > 0, high: (now, before) => now !== before },
    });
    start();
    await say({ low: 100, high: 200 });
    await say({ low: -1, high: 300 });
    expect(log).to.eql([
      ['Right', 'Left', { low: 1, high: 2 }, ['Left']],
      ['Left', 'Right', { word: 'A' }, ['Left', 'Right']],
      ['Right', 'Left', { low: 100, high: 200 }, ['Left', 'Right']],
      ['Right', 'Left', { high: 300 }, ['Left', 'Right']],
    ]);
    expect(store.getState()).to.eql({ Left: { low: -1, high: 300 }, Right: { word: 'A' } });
  });

  it('has "always" validators called for equal values, and "change" validators not', async () => {
    const { Right, start, say } = createApp();
    const asked = [];
    const ask = (mode) => [mode, (...args) => asked.push([mode, ...args])];
    Right.takesStateWhen({ Left: { low: ask('change'), high: ask('always') } });
    start();
    asked.length = 0;
    await say({ low: 1, high: 2 });
    expect(asked).to.eql([['always', 2, 2]]);
  });
});
