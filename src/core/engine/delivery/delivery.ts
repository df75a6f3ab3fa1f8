/**
 * Takes a change from the queue to its observers. The same code runs whether or not a tool listens.
 * Each shortcut here saves over a tenth of a row of the benchmark.
 */
import type { ParsedRule, Slice } from '../../protocol/index.js';
import { isPromise } from '../../util/errors.js';
import type { Recipients } from '../routing/subscription-index.js';
import { currentRules, type Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';
import { callsOf, makeCall, orderRecipients } from './calls.js';
import { swapCause } from './cause.js';
import { QueuedMessage, type QueuedChange } from './change.js';
import { NO_VALUE, valueOfSoleRule, valuesOfChange, valuesOfEvent } from './into.js';
import { reportLoop } from './loop-guard.js';
import { addToDiff, Matcher } from './matching.js';
import { hasListeners, notify, reportFailure, reportIfRejected } from './report.js';

/** Gives one observer its turn, and returns what the observer's handler returns. */
export type Call = (matcher: Matcher, subscription: Subscription) => unknown;

/** Delivers a change or a message by calling `visit`, unless the loop guard has stopped it. */
export function deliver(
  engine: Engine,
  change: QueuedChange,
  recipients: Recipients,
  visit: (matcher: Matcher, recipients: Recipients) => void = callEach,
): void {
  const outer = swapCause(engine, change);
  try {
    if (hasListeners(engine)) {
      if (!(change instanceof QueuedMessage)) notify(engine, ['change', change]);
      else notify(engine, [change.catchUp ? 'replay' : 'message', change]);
    }
    if (change.stopped) reportLoop(engine, change);
    else visit(new Matcher(engine, change), recipients);
    if (hasListeners(engine)) notify(engine, ['settled', change]);
  } finally {
    swapCause(engine, outer);
  }
  change.settle();
}

/** Tells listeners that a member's rules have been checked. With a `diff`, its handler is called next. */
export function announceTurn(
  { engine, change }: Matcher,
  subscription: Subscription,
  diff: Slice | undefined,
  rules?: readonly ParsedRule[],
): void {
  if (!hasListeners(engine)) return;
  notify(engine, ['turn', change, subscription.member, rules ?? subscription.rules!, diff]);
}

/** Calls the handler for a plain rule that has passed. */
export function callHandler(matcher: Matcher, subscription: Subscription, diff: Slice): unknown {
  const { change, listeners } = matcher;
  const { handler } = subscription;
  if (listeners.size) announceTurn(matcher, subscription, diff);
  return handler!(change.appState, change.source, diff);
}

/** A validator or a method may have made its own observer leave. */
function hasLeft({ engine }: Matcher, subscription: Subscription): boolean {
  return subscription.hasEnded && !engine.members.has(subscription.member);
}

/** Checks `rules`. Then sets what `into` brings, calls the methods, and calls the handler if a key passes. */
export function callByRules(
  matcher: Matcher,
  subscription: Subscription,
  rules: readonly ParsedRule[],
): unknown {
  const { change } = matcher;
  const { member, handler } = subscription;
  subscription.notedIn = undefined;
  const values = (change.isMessage ? valuesOfEvent : valuesOfChange)(matcher, member, rules);
  const calls = callsOf(matcher, member, rules);
  const passed = matcher.diffFor(member, rules);
  if (hasLeft(matcher, subscription)) return undefined;

  const diff = values && !member.fill ? { ...values, ...passed } : passed;
  announceTurn(matcher, subscription, diff, rules);
  if (values) member.fill?.(values);
  if (calls) {
    for (const { rule, argument } of calls) {
      makeCall(matcher, member, rule, argument);
      if (hasLeft(matcher, subscription)) return undefined;
    }
  }
  return diff ? handler?.(change.appState, change.source, diff) : member.onForget?.(change.source);
}

/** A follower has one rule, which always passes. A follower that renders was told at the write. */
function callFollower(matcher: Matcher, subscription: Subscription, key: string): unknown {
  const { engine, listeners } = matcher;
  const value = matcher.newValue(key);
  if (listeners.size) {
    announceTurn(
      matcher,
      subscription,
      { [key]: value },
      currentRules(engine.members, subscription),
    );
  }
  return subscription.renders && !subscription.hasEnded
    ? undefined
    : subscription.member.follow!(value);
}

function setSoleKey(
  matcher: Matcher,
  subscription: Subscription,
  into: string,
  now: unknown,
): void {
  const { member, rules } = subscription;
  const value = valueOfSoleRule(matcher, subscription, now);
  announceTurn(matcher, subscription, undefined, rules);
  if (value === NO_VALUE) return;
  if (member.fillKey) member.fillKey(into, value);
  else member.fill!(addToDiff({}, into, value));
}

/** Goes by the rules that the observer has by now, and passes over an observer that has left. */
const callObserver: Call = (matcher, subscription) => {
  // Most subscriptions have one rule, which is plain or has `into`. Those skip the list of rules.
  const { plainKey } = subscription;
  if (plainKey !== undefined) {
    if (!subscription.handler) return callFollower(matcher, subscription, plainKey);
    const diff = matcher.diffOfKey(plainKey);
    if (diff) return callHandler(matcher, subscription, diff);
  }
  const { soleInto } = subscription;
  if (soleInto) {
    const now = matcher.newValue(soleInto.key);
    if (now !== undefined) return setSoleKey(matcher, subscription, soleInto.into!, now);
  }
  const rules = currentRules(matcher.engine.members, subscription);
  if (!rules?.length) return undefined;
  if (rules[0]!.follows) return callFollower(matcher, subscription, rules[0]!.key);
  return callByRules(matcher, subscription, rules);
};

/** Gives each recipient its turn. What one observer throws is reported, and the next is still called. */
export function callEach(matcher: Matcher, recipients: Recipients, call = callObserver): void {
  const { engine, change } = matcher;
  const ordered = orderRecipients(engine, recipients);
  // The benchmark finds an index quicker here than an iterator.
  for (let index = 0; index < ordered.length; index++) {
    const subscription = ordered[index]!;
    try {
      const result = call(matcher, subscription);
      if (isPromise(result)) reportIfRejected(engine, change, subscription.member, result);
    } catch (error) {
      reportFailure(engine, change, subscription.member, error);
    }
  }
}
