/**
 * One operation is a change of each name, in one task, while a tool listens. It gives the bytes that
 * are held at the end of that task. From outside, a reading would miss the targets of `WeakRef`s.
 */
import { observe, publish } from 'strux/core';
import { connectReduxDevTools, mountInspector, trace } from 'strux/devtools';
import { record } from 'strux/testing';
import { numbered } from './growth/job.js';
import { expectEqual, hear, takeTally } from './tally.js';

/** Each starts a tool, and returns a function that says how many changes it has had. */
const TOOLS = {
  trace() {
    const changes = [];
    trace((change) => changes.push(change));
    return () => changes.length;
  },
  inspector() {
    mountInspector({ open: false });
    const inspector = document.querySelector('strux-inspector');
    return async () => {
      await new Promise((resolve) => setTimeout(resolve, 2500));
      inspector.open = true;
      await inspector.updateComplete;
      const { textContent } = inspector.shadowRoot.querySelector('.toolbar span');
      return parseInt(textContent.replace(',', ''), 10);
    };
  },
  record() {
    const { changes } = record();
    return () => changes.length;
  },
  redux() {
    let sent = 0;
    self.__REDUX_DEVTOOLS_EXTENSION__ = { connect: () => ({ init() {}, send: () => sent++ }) };
    connectReduxDevTools();
    return () => sent;
  },
  control(names) {
    const roots = [];
    for (const name of names) observe({ [name]: { count: true } }, (root) => roots.push(root));
    return () => roots.length;
  },
};

function heapSize() {
  self.gc();
  return performance.memory.usedJSHeapSize;
}

export function prepare(contender, { tool, size }) {
  const names = numbered('Row/', size);
  for (const name of names) {
    publish(name, { count: 0 });
    observe({ [name]: { count: true } }, (appState) => hear(appState[name].count));
  }
  const countChanges = TOOLS[tool](names);

  return async () => {
    const before = heapSize();
    for (const name of names) publish(name, { count: 1 });
    const held = heapSize() - before;
    expectEqual('sum of the delivered values', takeTally().sum, size);
    expectEqual('count of changes', await countChanges(), size);
    return held;
  };
}
