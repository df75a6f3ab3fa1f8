/** What has to be noted of an observer's turn before its handler can alter it. */
import type { Member, Rule, Slice } from '../core/protocol.js';
import { lacksHandler, observerName } from './observers.js';

export interface Turn {
  readonly name: string;
  readonly member: Member;
  /** All of the member's rules, for any source. */
  readonly rules: readonly Rule[];
  readonly passed: readonly string[];
  readonly lacksHandler: boolean;
}

function hasExactly(diff: Slice | undefined, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in diff) if (key !== keys[count++]) return false;
  return count === keys.length;
}

/**
 * Returns `earlier` if this turn went the same way. A burst has millions of turns, and with a note
 * for each the page would spend most of its time collecting garbage.
 */
export function noteTurn(
  member: Member,
  rules: readonly Rule[],
  diff: Slice | undefined,
  earlier: Turn | undefined,
): Turn {
  const name = observerName(member);
  const isDeaf = lacksHandler(member);
  const isRepeat =
    earlier?.member === member &&
    earlier.name === name &&
    earlier.rules === rules &&
    earlier.lacksHandler === isDeaf &&
    hasExactly(diff, earlier.passed);
  if (isRepeat) return earlier;
  return { name, member, rules, passed: Object.keys(diff ?? {}), lacksHandler: isDeaf };
}
