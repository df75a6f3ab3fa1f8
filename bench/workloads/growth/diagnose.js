/** One operation is one `diagnose()`, on a page where each name gives it something to look into. */
import { observe, publish } from 'strux/core';
import { diagnose } from 'strux/devtools';
import { expectEqual } from '../tally.js';
import { numbered, publishEach, repeat, timed } from './job.js';

const PREFIX = 'checkout/order-summary/line-items/Row/';

const ignore = () => {};
const randomIds = (size) => Array.from({ length: size }, () => `Row/${crypto.randomUUID()}`);
const watch = (source, name) => observe({ [source]: { count: true } }, ignore, { name });

function miss(present, wanted) {
  publishEach(present, 0);
  for (const source of wanted) watch(source);
}

/** Each sets a page up, and returns what should be found there, once for each of n. */
const PAGES = {
  series(size) {
    miss(numbered('Row/', size), numbered('Item/', size));
    return 'info unknown-source';
  },
  prefix(size) {
    const names = numbered(PREFIX, 2 * size);
    miss(names.slice(0, size), names.slice(size));
    return 'info unknown-source';
  },
  ids(size) {
    miss(randomIds(size), randomIds(size));
    return 'info unknown-source';
  },
  typos(size) {
    miss(numbered(PREFIX, size), numbered(PREFIX.replace('Row', 'Rwos'), size));
    return 'warning unknown-source';
  },
  keys(size) {
    const keys = (prefix) => Object.fromEntries(numbered(prefix, size).map((key) => [key, true]));
    publish('Form', keys('field'));
    observe({ Form: keys('entry') }, ignore);
    return 'info unknown-key';
  },
  chain(size) {
    const names = numbered('Step/', size + 1);
    for (let index = 0; index < size; index++) watch(names[index], names[index + 1]);
    for (const name of names.slice(0, size)) publish(name, { other: 0 });
    return 'info unknown-key';
  },
  table(size) {
    publish('Table', { count: 0 });
    for (const row of numbered('Row/', size)) {
      publishEach([row, `${row}/editor`], 0);
      watch('Table', row);
      watch(row, `${row}/editor`);
      watch(`${row}/editor`, 'Table');
    }
    return 'info cycle';
  },
};

export function prepare(contender, { page, size }) {
  const expected = PAGES[page](size);

  return repeat(() => {
    let problems;
    const elapsed = timed(() => (problems = diagnose()));
    const found = problems.filter(({ severity, code }) => `${severity} ${code}` === expected);
    expectEqual(`count of "${expected}"`, found.length, size);
    return elapsed;
  });
}
