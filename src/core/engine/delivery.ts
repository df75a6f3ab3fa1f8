/** A change's way from the queue to its observers. */
import { isPromise } from '../errors.js';
import type { Member, Rule } from '../protocol.js';
import type { Audience } from './audience.js';
import { withCause } from './cause.js';
import type { QueuedChange } from './change.js';
import { reportHandler, reportIfRejected } from './failures.js';
import { currentRules, type Interest } from './interest.js';
import { notify } from './listeners.js';
import { reportLoop } from './loop-guard.js';
import { Matcher } from './matching.js';
import type { Engine } from './state.js';

/** Hands a member the value that its rule follows. It needs neither a diff nor the root. */
function callFollower(matcher: Matcher, member: Member, rules: readonly Rule[]): unknown {
  const { engine, change } = matcher;
  const { key } = rules[0]!;
  const value = matcher.newValue(key);
  if (engine.listeners.size) notify(engine, ['turn', change, member, rules, { [key]: value }]);
  return member.follow!(value);
}

/** Checks a member's rules, and calls its handler if a key passes. */
function callHandler(matcher: Matcher, interest: Interest, rules: readonly Rule[]): unknown {
  const { engine, change } = matcher;
  const { member } = interest;
  const { handler } = member;
  const diff = matcher.diffFor(member, rules);
  // Asked after the validators, one of which may have made its own observer leave.
  if (interest.hasEnded && !engine.members.has(member)) return undefined;
  if (engine.listeners.size) notify(engine, ['turn', change, member, rules, diff]);
  return diff ? handler!(change.appState, change.source, diff) : member.onForget?.(change.source);
}

/** Whatever the observer does, the next one gets its delivery. */
function deliverTo(matcher: Matcher, interest: Interest, rules: readonly Rule[]): void {
  const { member } = interest;
  try {
    const result = member.follow
      ? callFollower(matcher, member, rules)
      : callHandler(matcher, interest, rules);
    if (isPromise(result)) reportIfRejected(matcher.engine, matcher.change, member, result);
  } catch (error) {
    reportHandler(matcher.engine, matcher.change, member, error);
  }
}

/** Runs `visit` under the change, unless the loop guard has stopped it, and tells the listeners. */
function announce(engine: Engine, change: QueuedChange, visit: (matcher: Matcher) => void): void {
  withCause(engine, change, () => {
    if (engine.listeners.size) notify(engine, ['change', change]);
    if (change.stopped) reportLoop(engine, change);
    else visit(new Matcher(engine, change));
    if (engine.listeners.size) notify(engine, ['settled', change]);
  });
}

/** Delivers to each observer that is still there, by the rules that it has by then. */
export function deliver(engine: Engine, change: QueuedChange, audience: Audience): void {
  announce(engine, change, (matcher) => {
    for (const interest of audience) {
      const rules = currentRules(engine.members, interest);
      if (rules?.length) deliverTo(matcher, interest, rules);
    }
  });
}

/** Delivers to one observer, by only those of its rules that have missed something. */
export function deliverCatchUp(
  engine: Engine,
  change: QueuedChange,
  interest: Interest,
  missed: readonly Rule[],
): void {
  announce(engine, change, (matcher) => deliverTo(matcher, interest, missed));
}
