/** Default settings, so each observer also publishes the state that `into` sets. */
import { createElement, createRef } from 'react';
import { wire } from 'strux/core';
import { Component } from 'strux/react-bridge';
import { distinct } from '../distinct.js';
import { render, show, tree } from './tree.js';

const imports = { Component, show };

const define = ({ Component, show, kind }) =>
  class extends Component {
    static struxName = `Observer${kind}`;
    state = { count: 0 };

    render() {
      return show(this.state.count);
    }
  };

class Source extends define(imports) {
  static struxName = 'Source';
}

export function mount(container, observers) {
  const classes = distinct(define, imports);
  for (const { struxName } of classes)
    wire({ [struxName]: { Source: { count: { into: 'count' } } } });
  const source = createRef();
  const element = tree(createElement(Source, { ref: source }), classes, observers);
  return render(container, element, (count) => source.current.setState({ count }));
}
