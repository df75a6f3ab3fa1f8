/** What rules with `call` do: which methods a change calls, and in which order a name's hooks get it. */
import type { Member, ParsedRule } from '../../protocol/index.js';
import { createError, isPromise } from '../../util/errors.js';
import { kindOf, type MemberKind } from '../../util/member-kind.js';
import { hasMethod, runMethod } from '../../util/methods.js';
import type { Recipients } from '../routing/subscription-index.js';
import type { Engine } from '../state.js';
import { NO_VALUE, valueFor } from './into.js';
import type { Matcher } from './matching.js';
import { checkersOf, report, reportFailure, reportIfRejected } from './report.js';

export interface MethodCall {
  readonly rule: ParsedRule;
  readonly argument: unknown;
}

/** Reports a `call` that fires, if neither `member` nor any other observer of the rule has the method. */
function reportIfMissing(matcher: Matcher, member: Member, rule: ParsedRule): void {
  const { engine, change } = matcher;
  // While a member catches up, the other hooks of its name may have yet to join.
  if (change.catchUp || matcher.searched?.has(rule)) return;
  (matcher.searched ??= new Set()).add(rule);
  const { source, key, method, owner } = rule;
  const id = JSON.stringify(['missing method', member.name, method]);
  if (engine.data.reported.has(id)) return;
  for (const other of engine.membersByOwner.get(owner) ?? []) {
    if (hasMethod(other.member, method!)) return;
  }
  if (!matcher.passes(member, rule)) return;
  engine.data.reported.add(id);
  const problem = `${member.name} has no method "${method}", so its rule for ${source}.${key} has called nothing. Correct the rule, or give ${member.name} that method.`;
  report(engine, createError(problem));
}

/** The calls that a change makes of one observer, if any, in the order of their rules. */
export function callsOf(
  matcher: Matcher,
  member: Member,
  rules: readonly ParsedRule[],
): MethodCall[] | undefined {
  let calls: MethodCall[] | undefined;
  for (const rule of rules) {
    if (!rule.method || rule.answers) continue;
    if (!hasMethod(member, rule.method)) {
      reportIfMissing(matcher, member, rule);
    } else if (matcher.passes(member, rule)) {
      const argument = valueFor(matcher, member, rule, matcher.newValue(rule.key));
      if (argument === NO_VALUE) continue;
      const call = { rule, argument };
      if (calls) calls.push(call);
      else calls = [call];
    }
  }
  return calls;
}

/** Shows the observer's contracts, if it has any, a method's result. Use the result that this returns. */
export function checkResult(
  engine: Engine,
  member: Member,
  rule: ParsedRule,
  result: unknown,
): unknown {
  for (const checker of checkersOf(engine, member.name) ?? [])
    result = checker.checkResult(rule.method!, result);
  return result;
}

/** Calls a method for a `call` rule. What the method throws is reported, and the observer's turn goes on. */
export function makeCall(
  matcher: Matcher,
  member: Member,
  rule: ParsedRule,
  argument: unknown,
): void {
  try {
    const result = runMethod(member, rule.method!, argument);
    if (result !== undefined || matcher.checkers.size) followResult(matcher, member, rule, result);
  } catch (error) {
    reportFailure(matcher.engine, matcher.change, member, error, undefined, rule.method);
  }
}

function followResult(
  { engine, change }: Matcher,
  member: Member,
  rule: ParsedRule,
  returned: unknown,
): void {
  const result = checkResult(engine, member, rule, returned);
  if (isPromise(result)) reportIfRejected(engine, change, member, result, rule.method);
}

const TURNS: readonly MemberKind[] = ['state', 'class', 'methods', 'observer'];

/**
 * A component's state, methods and handler may be three hooks, written in any order. Among the places
 * of a name that has such methods, this puts `into` first, then the methods, and then the handlers.
 */
export function inTurnOrder<Item extends { readonly member: Member }>(
  items: readonly Item[],
): Item[] {
  const byName = new Map<string | undefined, Item[]>();
  for (const { member } of items) if (kindOf(member) === 'methods') byName.set(member.name, []);
  for (const kind of byName.size ? TURNS : []) {
    for (const item of items)
      if (kindOf(item.member) === kind) byName.get(item.member.name)?.push(item);
  }
  const turns = new Map(Array.from(byName, ([name, ofName]) => [name, ofName.values()]));
  return items.map((item) => turns.get(item.member.name)?.next().value ?? item);
}

/** The index hands out the same recipients until a member joins or leaves them. */
const ordered = new WeakMap<Recipients, Recipients>();

export function orderRecipients({ methodSets }: Engine, recipients: Recipients): Recipients {
  if (!methodSets || recipients.length < 2) return recipients;
  if (!ordered.has(recipients)) ordered.set(recipients, inTurnOrder(recipients));
  return ordered.get(recipients)!;
}
