/** What the checks of `diagnose` are given, what they return, and the words that they share. */
import type { Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import type { Wiring, WiringRule, WiringSource } from '../wiring/wiring.js';

export interface Problem {
  readonly code:
    | 'unknown-source'
    | 'unknown-key'
    | 'unknown-observer'
    | 'unknown-target'
    | 'contested-input'
    | 'broken-contract'
    | 'no-handler'
    | 'unanswered-request'
    | 'unheard-event'
    | 'mixed-key'
    | 'shared-name'
    | 'renamed-class'
    | 'exposed-secret'
    | 'cycle';
  /** For people: what is wrong, and the fix. The wording may change between releases. */
  readonly message: string;
  /** `info` is what a correct page can have too: a cycle, or a name that may be yet to come. */
  readonly severity: 'warning' | 'info';
}

/** A problem, and the name that the inspector marks for that problem. */
export interface Finding extends Problem {
  readonly name: string;
}

const LISTED_NAMES = 5;

/** The page as every check sees it. */
export interface Page extends Wiring {
  readonly membersByName: ReadonlyMap<string | undefined, Member[]>;
  readonly rulesByObserver: ReadonlyMap<string, WiringRule[]>;
  readonly rulesBySource: ReadonlyMap<string, WiringRule[]>;
}

/** Such as `"A", "B", "C", "D", "E" and 2 more`. Each name is listed once. */
export function list(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const shown = distinct.slice(0, LISTED_NAMES).map((name) => `"${name}"`);
  const rest = distinct.length - shown.length;
  return shown.join(', ') + (rest ? ` and ${rest} more` : '');
}

export function listObservers(rules: readonly WiringRule[]): string {
  return list(rules.map(({ observer }) => observer));
}

/** A warning if a similar name exists, which suggests a typo. Otherwise an `info` with `advice`. */
export function verdict(
  fact: string,
  likely: string | undefined,
  advice = '',
): Pick<Problem, 'message' | 'severity'> {
  return likely
    ? { message: `${fact} Did you mean "${likely}"?`, severity: 'warning' }
    : { message: `${fact} ${advice}`, severity: 'info' };
}

/** Whether a source is on the page, or is expected by a link or a contract. */
export function isKnown(source: WiringSource): boolean {
  return source.seen || isRemote(source) || !!source.contract;
}

/** Whether a rule has this name as its source, or `wire` has it as an observer. */
export function isWired(name: string): boolean {
  return runtime.rulesBySource.has(name) || runtime.rulesByOwner.has(name);
}

/** Whether a link receives the source. The other end may then publish at any time. */
export function isRemote({ link }: WiringSource): boolean {
  return link === 'received' || link === 'relayed';
}

/** Whether a link sends the source. Rules that this page cannot see may then hear it. */
export function isSent({ link }: WiringSource): boolean {
  return link === 'sent' || link === 'relayed';
}
