/** What the checks of `diagnose` are given, what they return, and the words that they share. */
import type { Member } from '../../core/protocol/index.js';
import type { Wiring, WiringRule, WiringSource } from '../wiring/wiring.js';

export interface Problem {
  readonly code:
    | 'unknown-source'
    | 'unknown-key'
    | 'unknown-observer'
    | 'unknown-target'
    | 'no-handler'
    | 'unanswered-request'
    | 'unheard-event'
    | 'mixed-key'
    | 'shared-name'
    | 'renamed-class'
    | 'exposed-secret'
    | 'cycle';
  /** For people: what is wrong, and the fix. Its wording may change between releases. */
  readonly message: string;
  /** `info` is what a correct page can have too: a cycle, or a name that may be yet to come. */
  readonly severity: 'warning' | 'info';
}

/** A problem with the name that it is about, for the inspector to mark. */
export interface Finding extends Problem {
  readonly name: string;
}

const LISTED_NAMES = 5;

/** The page as every check sees it. */
export interface Page extends Wiring {
  readonly names: ReadonlySet<string>;
  readonly membersByName: ReadonlyMap<string | undefined, Member[]>;
  readonly rulesByObserver: ReadonlyMap<string, WiringRule[]>;
  readonly rulesBySource: ReadonlyMap<string, WiringRule[]>;
}

export function list(names: readonly string[]): string {
  const shown = names.slice(0, LISTED_NAMES).map((name) => `"${name}"`);
  const rest = names.length - shown.length;
  return shown.join(', ') + (rest ? ` and ${rest} more` : '');
}

/**
 * A warning if a similar name exists, which suggests a typo. Otherwise an `info`, since the name
 * may load later.
 */
export function verdict(
  fact: string,
  likely: string | undefined,
  advice: string,
): Pick<Problem, 'message' | 'severity'> {
  return likely
    ? { message: `${fact} Did you mean "${likely}"?`, severity: 'warning' }
    : { message: `${fact} ${advice}`, severity: 'info' };
}

/**
 * Whether a link receives the source. The other end may publish it at any time, so its absence is
 * no problem.
 */
export function isRemote({ link }: WiringSource): boolean {
  return link === 'received' || link === 'relayed';
}

/** Whether a link sends the source. Rules that this page cannot see may then hear it. */
export function isSent({ link }: WiringSource): boolean {
  return link === 'sent' || link === 'relayed';
}
