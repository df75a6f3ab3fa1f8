/** What rules with `into` set. Such a rule follows the store, whatever the publisher's old values were. */
import type { Member, ParsedRule, Slice } from '../../protocol/index.js';
import { kindOf } from '../../util/member-kind.js';
import { getOwn } from '../../util/objects.js';
import type { Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';
import { lastSeenBy } from './last-seen.js';
import { addToDiff, type Matcher } from './matching.js';
import { checkersOf, hasListeners, notify, reportFailure } from './report.js';

type Values = Record<string, unknown> | undefined;

/** What `valueFor` gives if the rule's `map` has thrown. */
export const NO_VALUE = Symbol();

/** Stands for a last seen value that was not recorded, and so equals no value. */
const SOME_VALUE = Symbol();

/** Whether the member is a `useTakesState` that leaves the values to a state hook of its name. */
function leavesToStateHook({ instances }: Engine, { yieldsInto, name }: Member): boolean {
  if (!yieldsInto || name === undefined) return false;
  return [...(instances.get(name) ?? [])].some((other) => other.fill && kindOf(other) === 'state');
}

/** Whether the rule has yet to bring the key's present value, or the news that the key is gone. */
export function isBehind(
  lastSeen: Map<string, unknown>,
  { key, intoId }: ParsedRule,
  state: Slice,
): boolean {
  if (!Object.hasOwn(state, key)) return lastSeen.has(intoId!);
  const seen = lastSeen.get(intoId!);
  return !Object.is(seen, state[key]) || (seen === undefined && !lastSeen.has(intoId!));
}

/** Tells listeners that a rule has a value for its observer's key or method. */
export function announceValue({ engine, change }: Matcher, member: Member, rule: ParsedRule): void {
  if (hasListeners(engine)) notify(engine, [rule.into ? 'filled' : 'called', change, member, rule]);
}

function mapValue(
  { engine, change }: Matcher,
  member: Member,
  rule: ParsedRule,
  value: unknown,
): unknown {
  const { map } = rule;
  try {
    return map!(value);
  } catch (error) {
    reportFailure(engine, change, member, error, rule);
    return NO_VALUE;
  }
}

/** Shows the observer's contracts, if it has any, the value that a rule gives it. */
export function checkInput(
  { engine, change }: Matcher,
  member: Member,
  rule: ParsedRule,
  value: unknown,
): void {
  for (const checker of checkersOf(engine, member.name) ?? [])
    checker.checkInput(rule.into ?? rule.method!, value, { rule, change });
}

/** What the rule's `map` makes of a value, to set by `into` or to pass to a method. */
export function valueFor(
  matcher: Matcher,
  member: Member,
  rule: ParsedRule,
  given: unknown,
): unknown {
  const value = rule.map ? mapValue(matcher, member, rule, given) : given;
  if (value === NO_VALUE) return value;
  if (matcher.checkers.size) checkInput(matcher, member, rule, value);
  if (matcher.listeners.size) announceValue(matcher, member, rule);
  return value;
}

function addValue(values: Values, member: Member, { into }: ParsedRule, value: unknown): Values {
  if (value === NO_VALUE) return values;
  member.prefilled?.delete(into!);
  return addToDiff(values ?? {}, into!, value);
}

/** The values that a change sets, by the observer's keys. */
export function valuesOfChange(
  matcher: Matcher,
  member: Member,
  rules: readonly ParsedRule[],
): Values {
  const { engine, change } = matcher;
  let values: Values;
  for (const rule of rules) {
    const { key, into, intoId } = rule;
    if (!into) continue;
    if (member.waiting || leavesToStateHook(engine, member)) break;
    const lastSeen = lastSeenBy(engine, member);
    const isNews = isBehind(lastSeen, rule, change.state);
    // Catching up also sets a value that the rule has seen, unless the member has started with it.
    if (!isNews && !change.catchUp) continue;
    if (!isNews && member.prefilled?.get(into)?.has(rule)) {
      // The first render had this value, but no contract has checked it. Work it out again for that.
      if (checkersOf(engine, member.name) && Object.hasOwn(change.state, key))
        valueFor(matcher, member, rule, change.state[key]);
      else announceValue(matcher, member, rule);
    } else if (Object.hasOwn(change.state, key)) {
      lastSeen.set(intoId!, change.state[key]);
      values = addValue(values, member, rule, valueFor(matcher, member, rule, change.state[key]));
    } else {
      lastSeen.delete(intoId!);
      announceValue(matcher, member, rule);
      values = addValue(values, member, rule, getOwn(member.initialState ?? {}, into));
    }
  }
  return values;
}

/**
 * The value that a change sets through a subscription's only rule. That rule is visited only for a new
 * value, so it need not record each one.
 */
export function valueOfSoleRule(
  matcher: Matcher,
  subscription: Subscription,
  value: unknown,
): unknown {
  const { member, soleInto } = subscription;
  const { memories } = matcher.engine.data.current;
  if (subscription.notedIn !== memories) {
    subscription.notedIn = memories;
    lastSeenBy(matcher.engine, member).set(soleInto!.intoId!, SOME_VALUE);
  }
  return valueFor(matcher, member, soleInto!, value);
}

/** The values that an event sets. No rule remembers an event. */
export function valuesOfEvent(
  matcher: Matcher,
  member: Member,
  rules: readonly ParsedRule[],
): Values {
  let values: Values;
  for (const rule of rules) {
    if (!rule.into || leavesToStateHook(matcher.engine, member)) continue;
    values = addValue(
      values,
      member,
      rule,
      valueFor(matcher, member, rule, matcher.newValue(rule.key)),
    );
  }
  return values;
}
