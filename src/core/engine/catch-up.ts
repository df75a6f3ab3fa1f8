import { getOwn, setOwn } from '../own.js';
import { rulesInForce, type Watch } from './audience.js';
import { current, memoryOf } from './current.js';
import { deliver } from './delivery.js';
import { createChange } from './loop-guard.js';
import { queue } from './queue.js';
import { store } from './store.js';

/** Queues one delivery of whatever a watch's `catchUp` rules have not seen of its source. */
export function queueCatchUp(watch: Watch): void {
  const { source, member } = watch;
  const { cause } = current;
  const appState = store.getState();
  const state = getOwn(appState, source);
  if (!state) return;

  // The memory is read in the job, because changes ahead in the queue may still add to it.
  queue.push(() => {
    let previous: Record<string, unknown> = {};
    const rules = rulesInForce(watch).filter((rule) => {
      if (!rule.catchUp || !memoryOf(member).has(rule.id)) return rule.catchUp;
      const before = memoryOf(member).get(rule.id);
      previous = setOwn(previous, rule.key, before);
      return !Object.is(before, getOwn(state, rule.key));
    });
    current.cause = cause;
    if (rules.length) {
      // The copy is not in the index, so it is checked against the member's present rules.
      deliver(createChange(source, state, previous, appState, member), [
        { ...watch, rules, active: false },
      ]);
    }
  });
}
