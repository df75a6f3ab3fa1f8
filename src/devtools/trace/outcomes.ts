/** What a rule can make of a change or a message, and the count of that over instances. */
import type { ParsedRule } from '../../core/protocol/index.js';
import { getOrCreate } from '../collections.js';

/**
 * - `delivered`: the rule's method or the handler was called, or the rule's `into` was given a value.
 * - `unchanged`: the key has the same value (`===`) as before, or is in neither state. A rule with a
 *   method also has this outcome when its key leaves the store.
 * - `refused`: the validator returned something falsy.
 * - `no-observer`: no instance was there to hear the change.
 * - `no-handler`: the observer lacks the rule's method, or the key passed and the instance has no
 *   `componentTakesState`.
 * - `threw`: the validator, `map`, the method or the handler threw, or returned a promise that rejected.
 */
export type Outcome =
  'delivered' | 'unchanged' | 'refused' | 'no-observer' | 'no-handler' | 'threw';

/** What one observer's rule made of a change, an event or a request. Each part of a list has its own. */
export interface RuleOutcome {
  readonly observer: string;
  readonly key: string;
  readonly outcome: Outcome;
  /** How many instances of the observer had this outcome. The count is 0 for `no-observer`. */
  readonly instances: number;
  /** With `threw`, what the first of those instances threw. */
  readonly error?: unknown;
  /** The observer's key that the rule sets, for a rule with `into`. */
  readonly into?: string;
  /** The observer's method that the rule calls, for a rule with `call` or `answer: 'name'`. */
  readonly method?: string;
  /** Only for a rule with `answer`. */
  readonly answers?: true;
}

type Tally = { -readonly [Field in keyof RuleOutcome]: RuleOutcome[Field] };

/** Counts outcomes in the order in which they first occur. Instances that agree share one entry. */
export class Tallies {
  readonly outcomes: Tally[] = [];
  /** By key, then by observer. */
  readonly #known = new Map<string, Map<string, Tally[]>>();

  add(observer: string, rule: ParsedRule, outcome: Outcome, error?: unknown): void {
    const { key, into, method, answers } = rule;
    const byObserver = getOrCreate(this.#known, key, () => new Map());
    const tallies = getOrCreate(byObserver, observer, () => []);
    const isOfRule = (tally: Tally): boolean =>
      tally.into === into && tally.method === method && !tally.answers === !answers;
    let tally = tallies.find((each) => each.outcome === outcome && isOfRule(each));
    if (!tally) {
      tally = { observer, key, outcome, instances: 0 };
      if (outcome === 'threw') tally.error = error;
      if (into) tally.into = into;
      if (method) tally.method = method;
      if (answers) tally.answers = true;
      tallies.push(tally);
      this.outcomes.push(tally);
    }
    if (outcome !== 'no-observer') tally.instances++;
  }
}
