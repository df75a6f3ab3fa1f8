/**
 * One operation is one change of a source, until it and all of its observers show the new value.
 *
 * A rendered contender exports `mount(container, observers)`, which returns a function that makes
 * the change. The source and each observer show the value in one `<span>`. The observers are of
 * 20 kinds, made by contenders/distinct.js: with one, a library's code would see only one shape.
 */
import { nextTask } from './next-task.js';
import { checkUntimed, spansIn } from './spans.js';

export async function prepare(contender, { observers }) {
  const container = document.body.appendChild(document.createElement('div'));
  // Layout and paint cost everyone the same, and would only pull the ratios towards 1.
  container.hidden = true;
  const change = contender.mount(container, observers);
  await nextTask();
  const spans = spansIn(container);
  let value = 0;
  checkUntimed(spans, value, observers + 1);

  return async (operations) => {
    let elapsed = 0;
    for (let operation = 0; operation < operations; operation++) {
      const start = performance.now();
      change(++value);
      await nextTask();
      elapsed += performance.now() - start;
      checkUntimed(spans, value, observers + 1);
    }
    return elapsed;
  };
}
