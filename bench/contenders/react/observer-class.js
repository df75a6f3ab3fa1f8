/** The class that takes `count` by its handler, as `distinct` needs it. */
import { Component } from 'strux/react-bridge';
import { show } from './tree.js';

export const imports = { Component, show };

export const define = ({ Component, show, kind }) =>
  class extends Component {
    static struxName = `Observer${kind}`;
    state = { count: 0 };

    componentTakesState(appState, source, diff) {
      this.setState({ count: diff.count });
    }

    render() {
      return show(this.state.count);
    }
  };
