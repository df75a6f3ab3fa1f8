import { createElement, useRef } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { publish, useStruxValue } from 'strux/react-bridge';
import { expectEqual, hear, takeTally } from '../tally.js';

function Value() {
  const count = useStruxValue('Source', 'count');
  const last = useRef();
  // Rendering one value twice is no wrong delivery.
  if (count !== last.current) hear(count);
  last.current = count;
  return createElement('span', null, count);
}

/**
 * Mounts components that show the `count` of `Source`, and tally each new value from then on. Returns
 * a function that throws unless all of them show a value.
 */
export function mountValues(length) {
  const container = document.body.appendChild(document.createElement('div'));
  container.hidden = true;
  publish('Source', { count: 0 });
  const values = Array.from({ length }, (_, key) => createElement(Value, { key }));
  flushSync(() => createRoot(container).render(values));
  takeTally();
  return (value) => {
    const showing = [...container.children].filter((span) => span.textContent === String(value));
    expectEqual(`count of components that show ${value}`, showing.length, length);
  };
}
