/**
 * One operation mounts the components, until all have rendered. Unmounting is off the clock.
 *
 * A mounting contender exports `mount(container, count)`, which returns a function that unmounts.
 * Each component starts with a `count` of 0, shows it in one `<span>`, and takes `Source.count`.
 */
import { publish } from 'strux/core';
import { reset } from 'strux/testing';
import { nextTask } from './next-task.js';
import { checkUntimed, spansIn } from './spans.js';

/** React renders a change from outside in a task of its own, so this may take more than one. */
async function untilShown(spans, value) {
  for (let tasks = 0; tasks < 100; tasks++) {
    await nextTask();
    if (spans.every((span) => span.textContent === String(value))) return;
  }
}

export function prepare(contender, { components }) {
  return async (operations) => {
    let elapsed = 0;
    for (let operation = 0; operation < operations; operation++) {
      const container = document.body.appendChild(document.createElement('div'));
      container.hidden = true;
      const start = performance.now();
      const unmount = contender.mount(container, components);
      await nextTask();
      elapsed += performance.now() - start;

      const spans = spansIn(container);
      checkUntimed(spans, 0, components);
      // Only a component that had joined by then hears this.
      publish('Source', { count: 1 });
      await untilShown(spans, 1);
      checkUntimed(spans, 1, components);

      unmount();
      container.remove();
      await nextTask();
      reset();
    }
    return elapsed;
  };
}
