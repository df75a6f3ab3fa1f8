/** No library: all components read one ref that a module holds. */
import { shallowRef } from 'vue';
import { distinct } from '../distinct.js';
import { mountTree, show } from './tree.js';

const count = shallowRef(0);
const imports = { count, show };

const define = ({ count, show }) => ({ setup: () => () => show(count.value) });

export function mount(container, observers) {
  mountTree(container, define(imports), distinct(define, imports), observers);
  return (value) => (count.value = value);
}
