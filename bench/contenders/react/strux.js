/** Default settings, so each observer also publishes the state that it sets. */
import { createElement, createRef } from 'react';
import { Component } from 'strux/react-bridge';
import { render, show, tree } from './tree.js';

class Counter extends Component {
  state = { count: 0 };

  render() {
    return show(this.state.count);
  }
}

class Source extends Counter {
  static struxName = 'Source';
}

class Observer extends Counter {
  static struxName = 'Observer';

  componentTakesState(appState, source, diff) {
    this.setState({ count: diff.count });
  }
}

export function mount(container, observers) {
  Observer.takesStateWhen({ Source: { count: true } });
  const source = createRef();
  const element = tree(
    createElement(Source, { ref: source }),
    (key) => createElement(Observer, { key }),
    observers,
  );
  return render(container, element, (count) => source.current.setState({ count }));
}
