import { shallowRef } from 'vue';
import { useTakesState } from 'strux/vue';
import { distinct } from '../distinct.js';
import { change, Source } from './source.js';
import { mountTree, show } from './tree.js';

const define = ({ shallowRef, show, useTakesState }) => ({
  setup() {
    const count = shallowRef(0);
    useTakesState({ Source: { count: true } }, (appState, source, diff) => {
      count.value = diff.count;
    });
    return () => show(count.value);
  },
});

export function mount(container, observers) {
  mountTree(container, Source, distinct(define, { shallowRef, show, useTakesState }), observers);
  return change;
}
