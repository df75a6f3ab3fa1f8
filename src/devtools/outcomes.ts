/** Works out what each rule made of one change, from the runtime's events alone. */
import { getOwn } from '../core/own.js';
import type { Change, Member, Rule, Slice } from '../core/protocol.js';
import type { Observer } from './observers.js';
import type { Roll } from './roster.js';
import { noteTurn, type Turn } from './turns.js';

/**
 * - `delivered`: the handler was called with this key.
 * - `unchanged`: the key has the same value (`===`) as before, or is in neither state.
 * - `refused`: the validator returned something falsy.
 * - `no-observer`: no instance was there to hear it.
 * - `no-handler`: the key passed, but the instance has no `componentTakesState`.
 * - `threw`: the validator or the handler threw, or the handler's promise rejected.
 */
export type Outcome =
  'delivered' | 'unchanged' | 'refused' | 'no-observer' | 'no-handler' | 'threw';

/** What one observer's rule for one key made of a change. */
export interface RuleOutcome {
  readonly observer: string;
  readonly key: string;
  readonly outcome: Outcome;
  /** How many instances of the observer had this outcome. It is 0 for `no-observer`. */
  readonly instances: number;
  /** With `threw`, what the first of them threw. */
  readonly error?: unknown;
}

type Tally = { -readonly [Field in keyof RuleOutcome]: RuleOutcome[Field] };

/** All that is kept of a change. The change itself holds a root of the store, as do its causes. */
type Values = Pick<Change, 'source' | 'state' | 'previous'>;

/** Whether the change gets as far as the rule's validator, by the old values that it has. */
function concerns({ key, always, follows }: Rule, { state, previous }: Values): boolean {
  // Such a rule goes by the store, and is passed over when that stays the same.
  if (follows) return false;
  return (
    getOwn(state, key) !== getOwn(previous, key) ||
    (always && (Object.hasOwn(state, key) || Object.hasOwn(previous, key)))
  );
}

/** Outcomes in the order in which they first came, with one entry for instances that fare alike. */
class Tallies {
  readonly outcomes: Tally[] = [];
  /** By key, then by observer. */
  readonly #known = new Map<string, Map<string, Tally[]>>();

  add(observer: string, key: string, outcome: Outcome, error?: unknown): void {
    const instances = outcome === 'no-observer' ? 0 : 1;
    const byObserver = this.#known.get(key) ?? this.#known.set(key, new Map()).get(key)!;
    const tallies = byObserver.get(observer);
    const known = tallies?.find((tally) => tally.outcome === outcome);
    if (known) {
      known.instances += instances;
      return;
    }
    const tally: Tally = { observer, key, outcome, instances };
    if (outcome === 'threw') tally.error = error;
    if (tallies) tallies.push(tally);
    else byObserver.set(observer, [tally]);
    this.outcomes.push(tally);
  }
}

export class OutcomeCollector {
  readonly #change: Values;
  readonly #expected: readonly Observer[];
  readonly #turns: Turn[] = [];
  readonly #latestTurns: Turn[];
  /** By the key whose validator threw. The handler's error is under `undefined`. */
  readonly #errors = new Map<Member, Map<string | undefined, unknown>>();
  /** Refusals that the change's own old values do not explain, since the rule went by its memory. */
  readonly #refusals = new Map<Member, Set<Rule>>();

  /** @param roll The source's observers before any handler has added or removed one. */
  constructor(
    { source, state, previous }: Values,
    roll: Roll = { observers: [], latestTurns: [] },
  ) {
    this.#change = { source, state, previous };
    this.#expected = roll.observers;
    this.#latestTurns = roll.latestTurns;
  }

  addTurn(member: Member, rules: readonly Rule[], diff: Slice | undefined): void {
    const place = this.#turns.length;
    const turn = noteTurn(member, rules, diff, this.#latestTurns[place]);
    this.#turns[place] = this.#latestTurns[place] = turn;
  }

  addError(member: Member, error: unknown, rule: Rule | undefined): void {
    this.#errors.set(member, (this.#errors.get(member) ?? new Map()).set(rule?.key, error));
  }

  addRefusal(member: Member, rule: Rule): void {
    if (concerns(rule, this.#change)) return;
    this.#refusals.set(member, (this.#refusals.get(member) ?? new Set<Rule>()).add(rule));
  }

  /** The outcomes so far, those of observers that had a turn first and in that order. */
  count(): RuleOutcome[] {
    const tallies = new Tallies();
    for (const turn of this.#turns) this.#countTurn(turn, tallies);
    const served = new Set(this.#turns.map(({ member }) => member));
    for (const { name, member, rules } of this.#expected) {
      if (member && served.has(member)) continue;
      for (const rule of rules) {
        // A member that the change concerns and that had no turn came too late or left too early.
        const wasPresent = member && !concerns(rule, this.#change);
        tallies.add(name, rule.key, wasPresent ? 'unchanged' : 'no-observer');
      }
    }
    return tallies.outcomes;
  }

  #countTurn({ name, member, rules, passed, lacksHandler }: Turn, tallies: Tallies): void {
    const errors = this.#errors.get(member);
    for (const rule of rules) {
      if (rule.source !== this.#change.source) continue;
      const { key } = rule;
      const hasPassed = passed.has(key);
      const culprit = hasPassed ? undefined : key;
      if (errors?.has(culprit)) tallies.add(name, key, 'threw', errors.get(culprit));
      else if (hasPassed) tallies.add(name, key, lacksHandler ? 'no-handler' : 'delivered');
      else tallies.add(name, key, this.#wasRefused(member, rule) ? 'refused' : 'unchanged');
    }
  }

  #wasRefused(member: Member, rule: Rule): boolean {
    return concerns(rule, this.#change) || !!this.#refusals.get(member)?.has(rule);
  }
}
