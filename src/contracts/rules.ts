/** Checks a rule against the contracts of its source and of its observer. */
import { nameOf } from '../core/binding/class-names.js';
import type { Breach, KeyKind, ParsedRule } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { kindOf } from '../core/util/member-kind.js';

const AS_SOURCE: readonly KeyKind[] = ['state', 'event', 'request'];
const AS_OBSERVER: readonly KeyKind[] = ['input', 'method'];

const WORDS: Record<KeyKind, string> = {
  state: 'state',
  event: 'an event',
  request: 'a request',
  input: 'a value for into',
  method: 'a method',
};

/** How many characters have to be added, removed or replaced to turn one text into the other. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, at) => at);
  for (let line = 0; line < from.length; line++) {
    const next = [line + 1];
    for (let at = 0; at < to.length; at++) {
      const cost = from[line] === to[at] ? 0 : 1;
      next.push(Math.min(row[at]! + cost, row[at + 1]! + 1, next[at]! + 1));
    }
    row = next;
  }
  return row.at(-1)!;
}

/**
 * What is wrong with one end of a rule, if anything.
 *
 * @param wanted The kinds that the rule can use, out of `kinds`.
 */
function faultOf(
  name: string,
  key: string,
  wanted: readonly KeyKind[],
  kinds: readonly KeyKind[],
): string | undefined {
  const checkers = [...runtime.checkers.get(name)!];
  const isListedAs = (kind: KeyKind): boolean =>
    checkers.some(({ listed }) => listed[kind].has(key));
  if (wanted.some(isListedAs)) return undefined;
  const kind = kinds.find(isListedAs);
  if (kind)
    return `needs ${WORDS[wanted[0]!]}, but in the contract of ${name}, "${key}" is ${WORDS[kind]}.`;
  const candidates = checkers.flatMap(({ listed }) =>
    wanted.flatMap((each) => [...listed[each].keys()]),
  );
  const [closest] = candidates.sort(
    (first, second) => distance(key, first) - distance(key, second),
  );
  const advice = closest ? `The closest is "${closest}".` : 'Add it there, or correct the rule.';
  return `names "${key}", which is not in the contract of ${name}. ${advice}`;
}

/** @param names The names that one call has contracts for. Other names are not checked. */
export function breachOf(rule: ParsedRule, names: Pick<Set<string>, 'has'>): Breach | undefined {
  const { owner, source, key, into, method, answers, follows } = rule;
  // `persist` may save any key.
  if (typeof owner === 'object' && kindOf(owner) === 'saver') return undefined;
  const observer =
    typeof owner === 'string' ? owner : typeof owner === 'function' ? nameOf(owner) : owner.name;
  const heard: readonly KeyKind[] = answers ? ['request'] : follows ? ['state'] : AS_SOURCE;
  const input = into ?? method;
  const faults = [
    names.has(source) && faultOf(source, key, heard, AS_SOURCE),
    input &&
      names.has(observer!) &&
      faultOf(observer!, input, [into ? 'input' : 'method'], AS_OBSERVER),
  ].filter(Boolean);
  if (!faults.length) return undefined;
  const subject = follows
    ? `A reader of ${source}.${key}`
    : `${observer ?? 'An observer'}'s rule for ${source}.${key}`;
  return { message: `${subject} ${faults.join(' It also ')}`, source, key, observer };
}
