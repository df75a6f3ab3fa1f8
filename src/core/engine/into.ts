/** Rules that set their observer's state. They follow the store, whoever's old values say what. */
import { getOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import { reportValidator } from './failures.js';
import type { Interest } from './interest.js';
import { notify } from './listeners.js';
import { addToDiff, type Matcher } from './matching.js';
import { memoryOf } from './memory.js';
import type { Engine } from './state.js';

type Values = Record<string, unknown> | undefined;

/** Whether a state hook of the member's name takes the values in its place. */
function isTakenByStateHook({ instances }: Engine, { yieldsInto, name }: Member): boolean {
  if (!yieldsInto || name === undefined) return false;
  for (const instance of instances.get(name) ?? [])
    if (instance.fill && !instance.handler) return true;
  return false;
}

/** Whether the rule has yet to bring the key's present value, or its absence. */
export function isBehind(
  memory: Map<string, unknown>,
  { key, intoId }: Rule,
  state: Slice,
): boolean {
  if (!Object.hasOwn(state, key)) return memory.has(intoId!);
  const lastSeen = memory.get(intoId!);
  return !Object.is(lastSeen, state[key]) || (lastSeen === undefined && !memory.has(intoId!));
}

function addValue(
  { engine, change }: Matcher,
  member: Member,
  rule: Rule,
  values: Values,
  value: unknown,
): Values {
  if (engine.listeners.size) notify(engine, ['filled', change, member, rule]);
  member.prefilled?.delete(rule.into!);
  return addToDiff(values ?? {}, rule.into!, value);
}

function addMapped(
  matcher: Matcher,
  member: Member,
  rule: Rule,
  values: Values,
  value: unknown,
): Values {
  const { map } = rule;
  try {
    return addValue(matcher, member, rule, values, map ? map(value) : value);
  } catch (error) {
    reportValidator(matcher.engine, matcher.change, member, rule, error);
    return values;
  }
}

/** What a change sets, by the observer's keys. */
export function valuesOfChange(
  matcher: Matcher,
  member: Member,
  rules: readonly Rule[],
): Slice | undefined {
  const { engine, change } = matcher;
  let values: Values;
  for (const rule of rules) {
    if (!rule.into) continue;
    if (member.waiting || isTakenByStateHook(engine, member)) break;
    const memory = memoryOf(engine, member);
    // Catching up has chosen its rules already.
    if (!change.catchUp && !isBehind(memory, rule, change.state)) continue;
    const now = matcher.newValue(rule.key);
    if (member.prefilled?.get(rule.into)?.has(rule) && !isBehind(memory, rule, change.state)) {
      notify(engine, ['filled', change, member, rule]);
    } else if (now !== undefined || Object.hasOwn(change.state, rule.key)) {
      memory.set(rule.intoId!, now);
      values = addMapped(matcher, member, rule, values, now);
    } else {
      memory.delete(rule.intoId!);
      const initial = member.initialState && getOwn(member.initialState, rule.into);
      values = addValue(matcher, member, rule, values, initial);
    }
  }
  return values;
}

/** Stands in a memory for a value that was set and not recorded. It equals none. */
const SOME_VALUE = Symbol();

/** `valuesOfChange` and `fill` for an interest's only rule and a defined value, written out for speed. */
export function fillSole(matcher: Matcher, interest: Interest, rule: Rule, now: unknown): void {
  const { engine, change } = matcher;
  const { member } = interest;
  if (interest.notedIn !== engine.current.memories) {
    interest.notedIn = engine.current.memories;
    memoryOf(engine, member).set(rule.intoId!, SOME_VALUE);
  }
  const { map } = rule;
  let value = now;
  try {
    if (map) value = map(now);
  } catch (error) {
    return reportValidator(engine, change, member, rule, error);
  }
  if (member.fillKey) member.fillKey(rule.into!, value);
  else member.fill!(addToDiff({}, rule.into!, value));
}

/** What an event sets. It is not remembered. */
export function valuesOfEvent(
  matcher: Matcher,
  member: Member,
  rule: Rule,
  payload: unknown,
): Slice | undefined {
  if (isTakenByStateHook(matcher.engine, member)) return undefined;
  return addMapped(matcher, member, rule, undefined, payload);
}
