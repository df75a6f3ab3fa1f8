import { Component } from 'strux/react-bridge';
import { distinct } from '../distinct.js';
import { show } from '../react/tree.js';
import { mountOf } from './react-root.js';

const define = ({ Component, show, kind }) =>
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

const classes = distinct(define, { Component, show });
for (const Observer of classes) Observer.takesStateWhen({ Source: { count: true } });

export const mount = mountOf(classes);
