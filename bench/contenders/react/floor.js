/** No library: whoever holds the instances sets their state, in one batch. */
import { Component, createElement, createRef } from 'react';
import { render, show, tree } from './tree.js';

class Counter extends Component {
  state = { count: 0 };

  render() {
    return show(this.state.count);
  }
}

export function mount(container, observers) {
  const source = createRef();
  const refs = Array.from({ length: observers }, () => createRef());
  const element = tree(
    createElement(Counter, { ref: source }),
    (key) => createElement(Counter, { key, ref: refs[key] }),
    observers,
  );
  return render(container, element, (count) => {
    source.current.setState({ count });
    for (const ref of refs) ref.current.setState({ count });
  });
}
