/** A page of rows, each of which has an observer of its own. */
import { observe } from 'strux/core';
import { numbered, publishEach } from './job.js';

export function addPairs(size) {
  const names = numbered('Row/', size);
  publishEach(names, 0);
  for (const name of names)
    observe({ [name]: { count: true } }, () => {}, { name: `${name}/view` });
}
