import { getOwn, setOwn } from '../own.js';
import type { Change, Member, Rule } from '../protocol.js';
import { reportThrown } from '../report.js';
import { rulesInForce, type Watch } from './audience.js';
import { current, memoryOf } from './current.js';
import { emit, listeners } from './listeners.js';
import { reportLoop } from './loop-guard.js';

function fail(change: Change, member: Member, error: unknown, rule?: Rule): void {
  const part = rule ? `validator for ${change.source}.${rule.key}` : `handler for ${change.source}`;
  reportThrown(`${member.name ?? 'An observer'}'s ${part}`, error);
  emit('error', change, member, error, rule);
}

function takeTurns(change: Change, audience: readonly Watch[]): void {
  const { source, state, previous, appState } = change;
  // Neighbouring observers mostly watch the same key, so its values are looked up once per run of
  // them. Each still gets a diff of its own: cloning `entry` is faster than a computed key.
  let key: string | undefined;
  let now: unknown;
  let before: unknown;
  let entry: Record<string, unknown> | undefined;

  for (const watch of audience) {
    const { member } = watch;
    const { handler } = member;
    const rules = rulesInForce(watch);
    let diff: Record<string, unknown> | undefined;

    for (const rule of rules) {
      const { validator } = rule;
      if (rule.key !== key) {
        key = rule.key;
        now = getOwn(state, key);
        before = getOwn(previous, key);
        entry = { [key]: now };
      }
      if (rule.catchUp) memoryOf(member).set(rule.id, now);
      try {
        if (
          (now !== before ||
            (rule.always && (Object.hasOwn(state, key) || Object.hasOwn(previous, key)))) &&
          (validator === true || validator(now, before))
        ) {
          diff = diff ? setOwn(diff, key, now) : { ...entry };
        }
      } catch (error) {
        fail(change, member, error, rule);
      }
    }

    // Asked again, because a validator may have made its own observer leave.
    if (!rulesInForce(watch).length) continue;
    if (listeners.size) emit('turn', change, member, rules, diff);
    try {
      if (diff) handler!(appState, source, diff);
    } catch (error) {
      fail(change, member, error);
    }
  }
}

/** Checks each watch's rules against a change, and calls the observers for which a key passed. */
export function deliver(change: Change, audience: readonly Watch[] = []): void {
  current.cause = change;
  emit('change', change);
  if (change.stopped) reportLoop(change);
  else takeTurns(change, audience);
  emit('settled', change);
}
