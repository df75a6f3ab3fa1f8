/** A change's way from the queue to its observers. */
import { isPromise } from '../errors.js';
import type { Rule, Slice } from '../protocol.js';
import type { Audience } from './audience.js';
import { withCause } from './cause.js';
import { QueuedMessage, type QueuedChange } from './change.js';
import { reportHandler, reportIfRejected } from './failures.js';
import { currentRules, type Interest } from './interest.js';
import { fillSole, valuesOfChange } from './into.js';
import { notify } from './listeners.js';
import { reportLoop } from './loop-guard.js';
import { Matcher } from './matching.js';
import type { Engine } from './state.js';

/** Calls one observer, if the change passes its rules, and returns what it does. */
export type Call = (matcher: Matcher, interest: Interest) => unknown;

/** Gives an observer what its rules have made of a change: `values` for its state, and `passed`. */
export function handOut(
  { engine, change }: Matcher,
  interest: Interest,
  rules: readonly Rule[],
  values: Slice | undefined,
  passed: Slice | undefined,
): unknown {
  const { member, handler } = interest;
  // Asked after the validators, one of which may have made its own observer leave.
  if (interest.hasEnded && !engine.members.has(member)) return undefined;
  const diff = values && !member.fill ? { ...values, ...passed } : passed;
  if (engine.listeners.size) notify(engine, ['turn', change, member, rules, diff]);
  if (values) member.fill?.(values);
  return diff ? handler?.(change.appState, change.source, diff) : member.onForget?.(change.source);
}

/** Checks `rules`, and calls the handler if a key passes. */
function callByRules(matcher: Matcher, interest: Interest, rules: readonly Rule[]): unknown {
  const { member } = interest;
  interest.notedIn = undefined;
  const values = valuesOfChange(matcher, member, rules);
  const result = handOut(matcher, interest, rules, values, matcher.diffFor(member, rules));
  return rules[0]!.follows ? member.follow!(matcher.newValue(rules[0]!.key)) : result;
}

/** Goes by the rules that the observer has by now, and passes over one that has left. */
const callObserver: Call = (matcher, interest) => {
  const { engine, change } = matcher;
  // The commonest case, written out for speed: one plain rule, and no tool that listens.
  const { plainKey, handler, member } = interest;
  if (plainKey !== undefined && !engine.listeners.size) {
    if (!handler) return interest.renders || member.follow!(matcher.newValue(plainKey));
    const diff = matcher.diffOfKey(plainKey);
    if (diff) return handler(change.appState, change.source, diff);
  }
  const { soleInto } = interest;
  const now = soleInto && !engine.listeners.size ? matcher.newValue(soleInto.key) : undefined;
  if (now !== undefined) return fillSole(matcher, interest, soleInto!, now);
  const rules = currentRules(engine.members, interest);
  return rules?.length ? callByRules(matcher, interest, rules) : undefined;
};

/** Whatever one observer does, the next gets its delivery. */
export function callEach(matcher: Matcher, audience: Audience, call: Call): void {
  const { engine, change } = matcher;
  for (const interest of audience) {
    try {
      const result = call(matcher, interest);
      if (isPromise(result)) reportIfRejected(engine, change, interest.member, result);
    } catch (error) {
      reportHandler(engine, change, interest.member, error);
    }
  }
}

/** `callEach` for an audience that has `followers`, for as long as it does. */
function callFollowers(matcher: Matcher, audience: Audience): void {
  const { engine, change } = matcher;
  const { key, members } = audience.followers!;
  const value = matcher.newValue(key);
  for (let index = 0; index < members.length; index++) {
    const member = members[index]!;
    if (!audience.followers || engine.isRetired || engine.listeners.size) {
      return callEach(matcher, audience.slice(index), callObserver);
    }
    try {
      const result = member.follow!(value);
      if (isPromise(result)) reportIfRejected(engine, change, member, result);
    } catch (error) {
      reportHandler(engine, change, member, error);
    }
  }
}

/** Runs `visit` as the delivery of a change or a message, unless the loop guard has stopped that. */
export function runDelivery(
  engine: Engine,
  change: QueuedChange,
  visit: (matcher: Matcher) => void,
): void {
  withCause(engine, change, () => {
    if (engine.listeners.size) {
      if (!(change instanceof QueuedMessage)) notify(engine, ['change', change]);
      else notify(engine, [change.catchUp ? 'replay' : 'message', change]);
    }
    if (change.stopped) reportLoop(engine, change);
    else visit(new Matcher(engine, change));
    if (engine.listeners.size) notify(engine, ['settled', change]);
  });
  change.settle();
}

export function deliver(
  engine: Engine,
  change: QueuedChange,
  audience: Audience,
  call = callObserver,
): void {
  runDelivery(engine, change, (matcher) =>
    audience.followers ? callFollowers(matcher, audience) : callEach(matcher, audience, call),
  );
}

/** Delivers to one observer, by only those of its rules that have missed something. */
export function deliverCatchUp(
  engine: Engine,
  change: QueuedChange,
  interest: Interest,
  missed: readonly Rule[],
): void {
  deliver(engine, change, [interest], (matcher) => callByRules(matcher, interest, missed));
}
