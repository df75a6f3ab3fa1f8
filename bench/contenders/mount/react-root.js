import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { tree } from '../react/tree.js';

/** Makes a contender's `mount` for these React components. */
export const mountOf = (components) => (container, count) => {
  const root = createRoot(container);
  flushSync(() => root.render(tree(null, components, count)));
  return () => root.unmount();
};
