/** Brings an observer what its `catchUp` rules have not seen. */
import { getOwn, setOwn } from '../own.js';
import type { Rule, Slice } from '../protocol.js';
import { QueuedChange } from './change.js';
import { deliverCatchUp } from './delivery.js';
import { currentRules, type Interest } from './interest.js';
import { memoryOf } from './memory.js';
import type { Engine } from './state.js';

/** The rules of `keys`, and any that were declared since, so that one call brings them all. */
function takeRulesToCheck(engine: Engine, interest: Interest, keys: string[]): readonly Rule[] {
  if (interest.hasEnded) return currentRules(engine.members, interest) ?? [];
  const all = new Set([...keys, ...(interest.unchecked ?? [])]);
  interest.unchecked = undefined;
  return [...all].flatMap((key) => interest.get(key) ?? []);
}

/** The rules that have missed something of `state`, and the values that they last saw. */
function findMissed(memory: Map<string, unknown>, rules: readonly Rule[], state: Slice) {
  let previous: Record<string, unknown> = {};
  const missed = rules.filter(({ id, key, catchUp }) => {
    if (!catchUp) return false;
    if (!memory.has(id)) return true;
    previous = setOwn(previous, key, memory.get(id));
    return !Object.is(memory.get(id), getOwn(state, key));
  });
  return { missed, previous };
}

/** Queues one delivery for those of `rules`, which have just come into force, that catch up. */
export function queueCatchUp(engine: Engine, interest: Interest, rules: readonly Rule[]): void {
  if (!rules.some((rule) => rule.catchUp)) return;
  const { member, source } = interest;
  const keys = rules.map((rule) => rule.key);
  const state = engine.store.get(source);
  if (!state) return;
  for (const key of keys) (interest.unchecked ??= new Set()).add(key);

  const { cause } = engine.current;
  const version = engine.store.pin();
  // The memory is read in the job, because jobs ahead in the queue may still add to it.
  engine.queue.push(() => {
    const toCheck = takeRulesToCheck(engine, interest, keys);
    const { missed, previous } = findMissed(memoryOf(engine, member), toCheck, state);
    if (missed.length) {
      const facts = { source, state, previous, hasSeveralInstances: false, catchUp: member };
      const change = new QueuedChange(facts, cause, engine.store, version);
      deliverCatchUp(engine, change, interest, missed);
    }
    engine.store.unpin();
  });
}
