/** No library: whoever holds the instances sets their state, in one batch. */
import { Component, createElement, createRef } from 'react';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const imports = { Component, show };

const define = ({ Component, show }) =>
  class extends Component {
    state = { count: 0 };

    render() {
      return show(this.state.count);
    }
  };

export function mount(container, observers) {
  const source = createRef();
  const refs = Array.from({ length: observers }, () => createRef());
  const element = tree(
    createElement(define(imports), { ref: source }),
    distinct(define, imports),
    observers,
    refs,
  );
  return render(container, element, (count) => {
    source.current.setState({ count });
    for (const ref of refs) ref.current.setState({ count });
  });
}
