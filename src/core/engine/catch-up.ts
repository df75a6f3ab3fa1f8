/** Brings an observer what its `catchUp` and `into` rules have not seen. */
import { getOwn, setOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import { QueuedChange } from './change.js';
import { deliverCatchUp } from './delivery.js';
import { currentRules, type Interest } from './interest.js';
import { isBehind } from './into.js';
import { memoryOf, noteClears } from './memory.js';
import type { Engine } from './state.js';

/** The rules of `keys`, and any that were declared since, so that one call brings them all. */
function takeRulesToCheck(engine: Engine, interest: Interest, keys: string[]): readonly Rule[] {
  if (interest.hasEnded) return currentRules(engine.members, interest) ?? [];
  const all = new Set([...keys, ...(interest.unchecked ?? [])]);
  interest.unchecked = undefined;
  return [...all].flatMap((key) => interest.get(key) ?? []);
}

/** What there is to catch up on: a slice, a `clear`, or only that there is no slice. */
interface Situation {
  readonly state: Slice;
  readonly kind: 'slice' | 'clear' | 'nothing';
  /** Whether the source has been cleared since the member last knew of it. */
  readonly missedClear: boolean;
}

/** The rules that have missed something, and the values that those which catch up last saw. */
function findMissed(
  engine: Engine,
  member: Member,
  rules: readonly Rule[],
  { state, kind, missedClear }: Situation,
) {
  const memory = memoryOf(engine, member);
  let previous: Record<string, unknown> = {};
  const missed = rules.filter((rule) => {
    const { id, key, catchUp, into } = rule;
    // What an earlier instance was given, this one may have taken from their name.
    if (into && missedClear && member.isShared) return true;
    // An equal value sets nothing, and another name's rules may have set the key since.
    if (into) return (!!member.fill && Object.hasOwn(state, key)) || isBehind(memory, rule, state);
    if (!catchUp || kind === 'nothing') return false;
    if (!memory.has(id)) return kind === 'slice';
    previous = setOwn(previous, key, memory.get(id));
    return !Object.is(memory.get(id), getOwn(state, key));
  });
  return { missed, previous };
}

/** Queues one delivery for those of `rules` that follow the store as it is now. */
export function queueCatchUp(engine: Engine, interest: Interest, rules: readonly Rule[]): void {
  if (interest.isWaiting || !rules.some(({ catchUp, into }) => catchUp || into)) return;
  const { member, source } = interest;
  const slice = engine.store.get(source);
  const clears = engine.clearCounts.get(source) ?? 0;
  if (!slice && !clears && !rules.some(({ into }) => into)) return;
  const keys = rules.map((rule) => rule.key);
  for (const key of keys) (interest.unchecked ??= new Set()).add(key);

  const { cause } = engine.current;
  const version = engine.store.pin();
  // The memory is read in the job, because jobs ahead in the queue may still add to it.
  engine.queue.push(() => {
    const toCheck = member.waiting ? [] : takeRulesToCheck(engine, interest, keys);
    const missedClear = toCheck.length > 0 && noteClears(engine, member, source, clears);
    const isClear = missedClear && !slice;
    const state = slice ?? {};
    const kind = slice ? 'slice' : isClear ? 'clear' : 'nothing';
    const { missed, previous } = findMissed(engine, member, toCheck, { state, kind, missedClear });
    if (missed.length) {
      const facts = {
        source,
        state,
        previous,
        hasSeveralInstances: false,
        catchUp: member,
        isClear,
      };
      const change = new QueuedChange(facts, cause, engine.store, version);
      deliverCatchUp(engine, change, interest, missed);
    }
    engine.store.unpin();
  });
}

/** Has the `into` rules of an audience follow a write that runs no rule. */
export function queueFills(engine: Engine, audience: readonly Interest[]): void {
  for (const interest of audience) {
    queueCatchUp(engine, interest, interest.rules?.filter(({ into }) => into) ?? []);
  }
}
