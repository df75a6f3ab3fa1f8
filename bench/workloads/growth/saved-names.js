/**
 * In one operation the page hears that another tab has changed each saved name. The workload writes
 * that tab's items and dispatches the `storage` events itself, so that only the hearing is timed.
 */
import { store } from 'strux/core';
import { persist } from 'strux/persist';
import { expectStored, numbered, repeat, timed } from './job.js';

const HEAD = JSON.stringify({ format: 1, generation: 'g', version: 1, keys: ['count'] });

function writeAsOtherTab(name, count) {
  const key = `strux::${name}:g:1:count`;
  const newValue = JSON.stringify([count, 'other', count]);
  sessionStorage.setItem(key, newValue);
  return new StorageEvent('storage', { key, newValue, storageArea: sessionStorage });
}

export function prepare(contender, { size }) {
  const names = numbered('Row/', size);
  // The pages of a run would share `localStorage`, and hear each other.
  for (const name of names) {
    sessionStorage.setItem(`strux::${name}`, HEAD);
    persist(name, { keys: ['count'], storage: 'session' });
  }
  let count = 0;

  return repeat(() => {
    count++;
    const events = names.map((name) => writeAsOtherTab(name, count));
    const elapsed = timed(() => {
      for (const event of events) dispatchEvent(event);
      store.getState();
    });
    expectStored(names, count);
    return elapsed;
  });
}
