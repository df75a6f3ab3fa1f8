import { useStruxState, wire } from 'strux/vue';
import { distinct } from '../distinct.js';
import { change, Source } from './source.js';
import { mountTree, show } from './tree.js';

const define = ({ show, useStruxState }) => ({
  setup() {
    const state = useStruxState('Observer', { count: 0 });
    return () => show(state.count);
  },
});

export function mount(container, observers) {
  wire({ Observer: { Source: { count: { into: 'count' } } } });
  mountTree(container, Source, distinct(define, { show, useStruxState }), observers);
  return change;
}
