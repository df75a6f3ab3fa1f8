import { getOwn } from '../own.js';
import type { Change, Member, Rule } from '../protocol.js';
import { reportThrown } from '../report.js';
import type { Stay } from './audience.js';
import { current, memoryOf } from './current.js';
import { emit, listeners } from './listeners.js';
import { reportLoop } from './loop-guard.js';

function fail(change: Change, member: Member, error: unknown, rule?: Rule): void {
  const observer = member.name ?? 'An observer';
  reportThrown(
    rule
      ? `${observer}'s rule for ${change.source}.${rule.key}`
      : `${observer}'s handler for ${change.source}`,
    error,
  );
  emit('error', change, member, error, rule);
}

function takeTurns(change: Change, audience: readonly Stay[]): void {
  const { source, state, previous, appState } = change;
  // Neighbouring observers mostly watch the same key, so its values are looked up once for them all.
  let key = '';
  let now: unknown;
  let before: unknown;

  for (const stay of audience) {
    const { member } = stay;
    const { handler } = member;
    let diff: Record<string, unknown> | undefined;

    for (const rule of stay.rules) {
      if (rule.source !== source) continue;
      const { validator } = rule;
      if (rule.key !== key) {
        key = rule.key;
        now = getOwn(state, key);
        before = getOwn(previous, key);
      }
      if (rule.catchUp) memoryOf(member).set(rule.id, now);
      try {
        if (
          (now !== before ||
            (rule.always && (Object.hasOwn(state, key) || Object.hasOwn(previous, key)))) &&
          (validator === true || validator(now, before))
        ) {
          // `setOwn`, written out: an assignment that only ever sees diffs is faster than a shared one.
          if (key === '__proto__') diff = { ...diff, [key]: now };
          else (diff ??= {})[key] = now;
        }
      } catch (error) {
        fail(change, member, error, rule);
      }
    }

    // Asked after the validators, one of which may have made its own observer leave.
    if (!stay.rules.length) continue;
    if (listeners.size) emit('turn', change, member, stay.rules, diff);
    try {
      if (diff) handler!(appState, source, diff);
      else member.onForget?.(source);
    } catch (error) {
      fail(change, member, error);
    }
  }
}

/** Checks each member's rules against a change, and calls the observers for which a key passed. */
export function deliver(change: Change, audience: readonly Stay[] = []): void {
  current.cause = change;
  emit('change', change);
  if (change.stopped) reportLoop(change);
  else takeTurns(change, audience);
  emit('settled', change);
}
