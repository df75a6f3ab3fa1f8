import { useStruxState, useTakesState } from 'strux/vue';
import { distinct } from '../distinct.js';
import { mountTree, show } from '../vue/tree.js';

const define = ({ show, useStruxState, useTakesState, kind }) => ({
  setup() {
    const state = useStruxState(`Observer${kind}`, { count: 0 });
    useTakesState({ Source: { count: true } }, (appState, source, diff) => {
      state.count = diff.count;
    });
    return () => show(state.count);
  },
});

const components = distinct(define, { show, useStruxState, useTakesState });

export function mount(container, count) {
  const app = mountTree(container, { render: () => null }, components, count);
  return () => app.unmount();
}
