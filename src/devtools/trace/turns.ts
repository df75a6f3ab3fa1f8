/**
 * Notes an observer's turn, the moment when the engine checks its rules, before its handler can
 * alter the `diff`.
 */
import type { Member, ParsedRule, Slice } from '../../core/protocol/index.js';
import { lacksHandler, observerName } from '../wiring/observers.js';

export interface Turn {
  readonly name: string;
  readonly member: Member;
  /** The rules that were checked. Under an older engine, also those for other sources. */
  readonly rules: readonly ParsedRule[];
  /** The keys of the observer's `diff`. */
  readonly passed: ReadonlySet<string>;
  /** The `into` rules that set a value on the observer. */
  readonly filled: ReadonlySet<ParsedRule>;
  readonly lacksHandler: boolean;
}

const NO_RULES: ReadonlySet<ParsedRule> = new Set();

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
  rules: readonly ParsedRule[],
  diff: Slice | undefined,
  filled: readonly ParsedRule[],
  earlier?: Turn,
): Turn {
  const name = observerName(member);
  const isDeaf = lacksHandler(member);
  const isRepeat =
    earlier?.member === member &&
    earlier.name === name &&
    earlier.rules === rules &&
    earlier.lacksHandler === isDeaf &&
    hasExactly(diff, earlier.passed) &&
    earlier.filled.size === filled.length &&
    filled.every((rule) => earlier.filled.has(rule));
  if (isRepeat) return earlier;
  return {
    name,
    member,
    rules,
    passed: new Set(Object.keys(diff ?? {})),
    filled: filled.length ? new Set(filled) : NO_RULES,
    lacksHandler: isDeaf,
  };
}
