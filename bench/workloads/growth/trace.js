/**
 * One operation is a traced burst with n outcomes for live observers. The validators refuse, since a
 * handler's `appState` would cost a copy of every name, with or without a trace.
 */
import { observe, publish, wire } from 'strux/core';
import { trace } from 'strux/devtools';
import { expectEqual } from '../tally.js';
import { numbered, publishEach, repeat, timed } from './job.js';

const ignore = () => {};
const refuse = () => false;
const each = (names, value) => Object.fromEntries(names.map((name) => [name, value]));

/** Each sets a page up, and returns its burst. */
const PAGES = {
  rows(names) {
    for (const name of names) observe({ [name]: { count: refuse } }, ignore);
    return (count) => publishEach(names, count);
  },
  list(names) {
    const rules = each(names, { count: refuse });
    wire({ List: rules, Absent: rules });
    observe({}, ignore, { name: 'List' });
    return (count) => publishEach(names, count);
  },
  keys(keys) {
    observe({ Form: each(keys, true) }, ignore);
    return (count) => publish('Form', each(keys, count));
  },
};

export function prepare(contender, { page, size }) {
  const burst = PAGES[page](numbered('Row/', size));
  let count = 0;

  return repeat(() => {
    let heard = 0;
    const stop = trace(({ outcomes }) => {
      for (const { instances } of outcomes) heard += instances;
    });
    const elapsed = timed(() => burst(++count));
    stop();
    expectEqual('count of outcomes', heard, size);
    return elapsed;
  });
}
