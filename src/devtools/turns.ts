/** What has to be noted of an observer's turn before its handler can alter it. */
import type { Member, Rule, Slice } from '../core/protocol.js';
import { lacksHandler, observerName } from './observers.js';

export interface Turn {
  readonly name: string;
  readonly member: Member;
  /** The rules that were checked. Under an older engine, also those for other sources. */
  readonly rules: readonly Rule[];
  readonly passed: ReadonlySet<string>;
  readonly lacksHandler: boolean;
}

function hasExactly(diff: Slice | undefined, keys: ReadonlySet<string>): boolean {
  let count = 0;
  for (const key in diff) {
    if (!keys.has(key)) return false;
    count++;
  }
  return count === keys.size;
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
  return { name, member, rules, passed: new Set(Object.keys(diff ?? {})), lacksHandler: isDeaf };
}
