import { createPinia, defineStore } from 'pinia';
import { distinct } from '../distinct.js';
import { mountTree, show } from './tree.js';

const useSource = defineStore('source', { state: () => ({ count: 0 }) });
const imports = { show, useSource };

const define = ({ show, useSource }) => ({
  setup() {
    const source = useSource();
    return () => show(source.count);
  },
});

export function mount(container, observers) {
  const pinia = createPinia();
  mountTree(container, define(imports), distinct(define, imports), observers, [pinia]);
  const source = useSource(pinia);
  return (count) => (source.count = count);
}
