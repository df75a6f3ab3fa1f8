/** Brings an observer the state that its `catchUp` and `into` rules have not seen. */
import type { IntoPreview, Member, ParsedRule, Slice } from '../../protocol/index.js';
import { addToGroup } from '../../util/collections.js';
import { getOwn, setOwn } from '../../util/objects.js';
import { currentCause } from '../delivery/cause.js';
import { QueuedChange } from '../delivery/change.js';
import { callByRules, callEach, deliver, type Call } from '../delivery/delivery.js';
import { isBehind } from '../delivery/into.js';
import { lastSeenBy, noteClears } from '../delivery/last-seen.js';
import { ownersOf } from '../routing/membership.js';
import { currentRules, type Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';

/** The rules of `keys`, and any that were declared since, so that one call brings them all. */
function takeRulesToCheck(
  engine: Engine,
  subscription: Subscription,
  keys: string[],
): readonly ParsedRule[] {
  if (subscription.hasEnded) return currentRules(engine.members, subscription) ?? [];
  const all = new Set([...keys, ...(subscription.unchecked ?? [])]);
  subscription.unchecked = undefined;
  return [...all].flatMap((key) => subscription.get(key) ?? []);
}

/**
 * The rules that have missed something, and the old values for those with `catchUp`.
 *
 * @param missedClear Whether the source has been cleared since the member last knew of it.
 */
function findMissed(
  engine: Engine,
  member: Member,
  rules: readonly ParsedRule[],
  slice: Slice | undefined,
  missedClear: boolean,
) {
  const state = slice ?? {};
  const lastSeen = lastSeenBy(engine, member);
  let previous: Record<string, unknown> = {};
  const missed = rules.filter((rule) => {
    const { key, catchUp, into, methodId: id = rule.id } = rule;
    // A shared instance may have taken from its name what the rule gave an earlier instance.
    if (into && missedClear && member.isShared) return true;
    // Set a seen value again, since the rules of the member's last name may have replaced it.
    if (into)
      return (!!member.fill && Object.hasOwn(state, key)) || isBehind(lastSeen, rule, state);
    if (!catchUp || !(slice || missedClear)) return false;
    if (!lastSeen.has(id)) return !!slice;
    previous = setOwn(previous, key, lastSeen.get(id));
    return !Object.is(lastSeen.get(id), getOwn(state, key));
  });
  return { missed, state, previous };
}

/** Queues one delivery for those of `rules` that have missed what the store has now. */
export function queueCatchUp(
  engine: Engine,
  subscription: Subscription,
  rules: readonly ParsedRule[],
): void {
  if (subscription.isWaiting || !rules.some(({ catchUp, into }) => catchUp || into)) return;
  const { store, queue } = engine;
  const { member, source } = subscription;
  const slice = store.get(source);
  const clears = engine.data.clearCounts.get(source) ?? 0;
  if (!slice && !clears && !rules.some(({ into }) => into)) return;
  const keys = rules.map((rule) => rule.key);
  for (const key of keys) (subscription.unchecked ??= new Set()).add(key);

  const isOnlyInto = rules.every(({ into }) => into);
  const cause = currentCause(engine);
  const version = store.pin();
  // Read the last seen values in the job, because jobs ahead in the queue may still change them.
  queue.push(() => {
    const current = member.waiting ? [] : takeRulesToCheck(engine, subscription, keys);
    // After `forget` or a replaced state only `into` rules run, so skip a `call` in the same list.
    const toCheck = current.filter((rule) => !rule.method || !isOnlyInto);
    const missedClear = toCheck.length > 0 && noteClears(engine, member, source, clears);
    const { missed, state, previous } = findMissed(engine, member, toCheck, slice, missedClear);
    if (!missed.length) return store.unpin();
    const facts = { source, state, previous, catchUp: member, isClear: missedClear && !slice };
    const call: Call = (matcher) => callByRules(matcher, subscription, missed);
    const change = new QueuedChange(facts, cause, store, version);
    deliver(engine, change, [subscription], (matcher, only) => callEach(matcher, only, call));
  });
}

/** The `into` rules that a member would have, in the order in which catching up would apply them. */
function intoRulesOf({ rules, intoOrder }: Engine, member: Member): ParsedRule[] {
  const inForce = new Map<string, ParsedRule>();
  for (const owner of ownersOf(member)) {
    for (const rule of rules.of(owner) ?? []) inForce.set(rule.id, rule);
  }
  const bySource = new Map<string, Set<ParsedRule>>();
  for (const rule of inForce.values()) {
    for (const part of rule.list ?? [rule]) if (part.into) addToGroup(bySource, part.source, part);
  }
  return Array.from(bySource.values(), (ofSource) => [...ofSource])
    .sort((first, second) => intoOrder.timeOf(first) - intoOrder.timeOf(second))
    .flat();
}

/** Works out what catching up will set, so that a component's first render can show those values. */
export function previewInto(engine: Engine, member: Member): IntoPreview | undefined {
  if (engine.intoOrder.isEmpty) return undefined;
  let values: Record<string, unknown> = {};
  const rules = new Map<string, Set<ParsedRule>>();
  for (const rule of intoRulesOf(engine, member)) {
    const { source, key, into, intoId, map } = rule;
    const slice = engine.store.get(source) ?? {};
    if (Object.hasOwn(slice, key)) {
      try {
        values = setOwn(values, into!, map ? map(slice[key]) : slice[key]);
      } catch {
        // Catching up asks `map` again, and reports the error.
        continue;
      }
      lastSeenBy(engine, member).set(intoId!, slice[key]);
    } else if (member.isShared && engine.data.clearCounts.has(source)) {
      // The member's name may still hold what the rule gave an earlier instance before the `clear`.
      values = setOwn(values, into!, getOwn(member.initialState ?? {}, into!));
    } else {
      continue;
    }
    addToGroup(rules, into!, rule);
  }
  return rules.size ? { values, rules } : undefined;
}
