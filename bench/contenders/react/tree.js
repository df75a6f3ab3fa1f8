import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** One source beside a list of its observers, whose components alternate. */
export function tree(source, components, count, refs = []) {
  const observers = Array.from({ length: count }, (_, key) =>
    createElement(components[key % components.length], { key, ref: refs[key] }),
  );
  return createElement('div', null, source, createElement('div', null, observers));
}

/** Renders `element`, and returns `change` with the priority that a click would give it. */
export function render(container, element, change) {
  flushSync(() => createRoot(container).render(element));
  return (value) => flushSync(() => change(value));
}

export const show = (count) => createElement('span', null, count);
