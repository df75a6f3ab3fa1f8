import { useStruxValue } from 'strux/vue';
import { distinct } from '../distinct.js';
import { change, Source } from './source.js';
import { mountTree, show } from './tree.js';

const define = ({ show, useStruxValue }) => ({
  setup() {
    const count = useStruxValue('Source', 'count');
    return () => show(count.value);
  },
});

export function mount(container, observers) {
  mountTree(container, Source, distinct(define, { show, useStruxValue }), observers);
  return change;
}
