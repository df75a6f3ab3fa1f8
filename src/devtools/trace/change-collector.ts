/** Works out what each rule made of one change, from the runtime's events alone. */
import { getOwn } from '../../core/own.js';
import type { Change, Member, Rule } from '../../core/protocol.js';
import type { Observer } from '../wiring/observers.js';
import { sentAs } from '../wiring/sources.js';
import { Collector } from './collector.js';
import type { Roll } from './roster.js';
import type { Outcome } from './tallies.js';
import type { Turn } from './turns.js';

/** All that is kept of a change. The change itself holds a root of the store, as do its causes. */
type Values = Pick<Change, 'source' | 'state' | 'previous'>;

function isInEitherState(key: string, { state, previous }: Values): boolean {
  return Object.hasOwn(state, key) || Object.hasOwn(previous, key);
}

/** Whether the change gets as far as the rule's validator, by the old values that it has. */
function concerns({ key, always, follows }: Rule, change: Values): boolean {
  // Such a rule goes by the store, and is passed over when that stays the same.
  if (follows) return false;
  return (
    getOwn(change.state, key) !== getOwn(change.previous, key) ||
    (always && isInEitherState(key, change))
  );
}

export class ChangeCollector extends Collector {
  readonly #change: Values;
  /** Refusals that the change's own old values do not explain, since the rule went by its memory. */
  readonly #refusals = new Map<Member, Set<Rule>>();

  constructor({ source, state, previous }: Values, roll: Roll | undefined) {
    super(roll);
    this.#change = { source, state, previous };
  }

  override addRefusal(member: Member, rule: Rule): void {
    if (concerns(rule, this.#change)) return;
    this.#refusals.set(member, (this.#refusals.get(member) ?? new Set<Rule>()).add(rule));
  }

  protected applies({ source, key, answers }: Rule): boolean {
    if (source !== this.#change.source || answers) return false;
    return !sentAs(source, key) || isInEitherState(key, this.#change);
  }

  protected whyNotPassed(rule: Rule, { member }: Turn): Outcome {
    if (rule.into) return 'unchanged';
    const wasRefused = concerns(rule, this.#change) || this.#refusals.get(member)?.has(rule);
    return wasRefused ? 'refused' : 'unchanged';
  }

  protected whyNoTurn(rule: Rule, { member, isWaiting }: Observer): Outcome {
    // A rule with `into` goes by the store as well, once its member has had its first update.
    if (rule.into && member && !isWaiting) return 'unchanged';
    // A member that the change concerns and that had no turn came too late or left too early.
    return member && !concerns(rule, this.#change) ? 'unchanged' : 'no-observer';
  }
}
