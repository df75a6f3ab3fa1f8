import { useStruxState } from 'strux/vue';
import { show } from './tree.js';

let source;

export const Source = {
  setup() {
    source = useStruxState('Source', { count: 0 }, { publishInitial: true });
    return () => show(source.count);
  },
};

export const change = (count) => (source.count = count);
