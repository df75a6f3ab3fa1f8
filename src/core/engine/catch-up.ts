import { getOwn, setOwn } from '../own.js';
import type { Stay } from './audience.js';
import { current, memoryOf } from './current.js';
import { deliver } from './delivery.js';
import { createChange } from './loop-guard.js';
import { queue } from './queue.js';
import { flush } from './store.js';

/** Queues one delivery of whatever a member's `catchUp` rules have not seen of a source. */
export function queueCatchUp(stay: Stay, source: string): void {
  const { member } = stay;
  const { cause } = current;
  const appState = flush();
  const state = getOwn(appState, source);
  if (!state) return;

  // The memory is read in the job, because jobs ahead in the queue may still add to it.
  queue.push(() => {
    let previous: Record<string, unknown> = {};
    const rules = stay.rules.filter((rule) => {
      if (rule.source !== source || !rule.catchUp) return false;
      if (!memoryOf(member).has(rule.id)) return true;
      const before = memoryOf(member).get(rule.id);
      previous = setOwn(previous, rule.key, before);
      return !Object.is(before, getOwn(state, rule.key));
    });
    current.cause = cause;
    if (rules.length) {
      deliver(createChange(source, state, previous, appState, member), [{ ...stay, rules }]);
    }
  });
}
