/** What a rule can make of a change or a message, and the count of that over instances. */
import type { ParsedRule } from '../../core/protocol/index.js';

/**
 * - `delivered`: the handler was called with this key, or the rule's `into` was given a value.
 * - `unchanged`: the key has the same value (`===`) as before, or is in neither state.
 * - `refused`: the validator returned something falsy.
 * - `no-observer`: no instance was there to hear it.
 * - `no-handler`: the key passed, but the instance has no `componentTakesState`.
 * - `threw`: the validator or the handler threw, or the handler's promise rejected.
 */
export type Outcome =
  'delivered' | 'unchanged' | 'refused' | 'no-observer' | 'no-handler' | 'threw';

/** What one observer's rule for one key made of a change, an event or a request. */
export interface RuleOutcome {
  readonly observer: string;
  readonly key: string;
  readonly outcome: Outcome;
  /** How many instances of the observer had this outcome. It is 0 for `no-observer`. */
  readonly instances: number;
  /** With `threw`, what the first of those instances threw. */
  readonly error?: unknown;
  /** The observer's key that the rule sets, if it sets one. */
  readonly into?: string;
  /** Only for a rule with `answer`. */
  readonly answers?: true;
}

type Tally = { -readonly [Field in keyof RuleOutcome]: RuleOutcome[Field] };

/**
 * Counts outcomes in the order in which they first occur. Instances with the same outcome share one
 * entry.
 */
export class Tallies {
  readonly outcomes: Tally[] = [];
  /** By key, then by observer. */
  readonly #known = new Map<string, Map<string, Tally[]>>();

  add(
    observer: string,
    { key, into, answers }: ParsedRule,
    outcome: Outcome,
    error?: unknown,
  ): void {
    const instances = outcome === 'no-observer' ? 0 : 1;
    const byObserver = this.#known.get(key) ?? this.#known.set(key, new Map()).get(key)!;
    const tallies = byObserver.get(observer);
    const known = tallies?.find(
      (tally) => tally.outcome === outcome && tally.into === into && !tally.answers === !answers,
    );
    if (known) {
      known.instances += instances;
      return;
    }
    const tally: Tally = { observer, key, outcome, instances };
    if (outcome === 'threw') tally.error = error;
    if (into) tally.into = into;
    if (answers) tally.answers = true;
    if (tallies) tallies.push(tally);
    else byObserver.set(observer, [tally]);
    this.outcomes.push(tally);
  }
}
