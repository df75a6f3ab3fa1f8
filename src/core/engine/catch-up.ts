import { getOwn, setOwn } from '../own.js';
import type { Stay } from './audience.js';
import { current, memoryOf } from './current.js';
import { deliver } from './delivery.js';
import { createChange } from './loop-guard.js';
import { queue } from './queue.js';
import { flush } from './store.js';

/** Queues one delivery of whatever a member's `catchUp` rules have not seen of a source. */
export function queueCatchUp(stay: Stay, source: string): void {
  const { cause } = current;
  const appState = flush();
  const state = getOwn(appState, source);
  if (!state) return;

  // The memory is read in the job, because jobs ahead in the queue may still add to it.
  queue.push(() => {
    let previous: Record<string, unknown> = {};
    const rules = stay.rules.filter((rule) => {
      if (rule.source !== source || !rule.catchUp) return false;
      if (!memoryOf(stay.member).has(rule.id)) return true;
      previous = setOwn(previous, rule.key, memoryOf(stay.member).get(rule.id));
      return !Object.is(getOwn(previous, rule.key), getOwn(state, rule.key));
    });
    current.cause = cause;
    if (rules.length) {
      deliver(createChange(source, state, previous, appState, stay.member), [{ ...stay, rules }]);
    }
  });
}
