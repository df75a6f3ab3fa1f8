/** Works out what each rule made of one change, from the runtime's events alone. */
import type { Change, Member, ParsedRule } from '../../core/protocol/index.js';
import { getOwn } from '../../core/util/objects.js';
import type { Observer } from '../wiring/observers.js';
import { sentAs } from '../wiring/sources.js';
import { Collector } from './collector.js';
import type { Roll } from './roster.js';
import type { Outcome } from './tallies.js';
import type { Turn } from './turns.js';

/**
 * The part of a change that a collector keeps. The whole change would keep old states of the store
 * alive.
 */
type Values = Pick<Change, 'source' | 'state' | 'previous'>;

function isInEitherState(key: string, { state, previous }: Values): boolean {
  return Object.hasOwn(state, key) || Object.hasOwn(previous, key);
}

/** Whether the change reaches the rule's validator, judging by the change's own old values. */
function concerns({ key, always, follows }: ParsedRule, change: Values): boolean {
  // The rule of a `select` compares with the store, and not with the change's old values.
  if (follows) return false;
  return (
    getOwn(change.state, key) !== getOwn(change.previous, key) ||
    (always && isInEitherState(key, change))
  );
}

export class ChangeCollector extends Collector {
  readonly #change: Values;
  /**
   * Refusals that `concerns` cannot predict, because the rule compared with a value that it had
   * remembered.
   */
  readonly #refusals = new Map<Member, Set<ParsedRule>>();

  constructor({ source, state, previous }: Values, roll: Roll | undefined) {
    super(roll);
    this.#change = { source, state, previous };
  }

  override addRefusal(member: Member, rule: ParsedRule): void {
    if (concerns(rule, this.#change)) return;
    this.#refusals.set(member, (this.#refusals.get(member) ?? new Set<ParsedRule>()).add(rule));
  }

  protected applies({ source, key, answers }: ParsedRule): boolean {
    if (source !== this.#change.source || answers) return false;
    return !sentAs(source, key) || isInEitherState(key, this.#change);
  }

  protected whyNotPassed(rule: ParsedRule, { member }: Turn): Outcome {
    if (rule.into) return 'unchanged';
    const wasRefused = concerns(rule, this.#change) || this.#refusals.get(member)?.has(rule);
    return wasRefused ? 'refused' : 'unchanged';
  }

  protected whyNoTurn(rule: ParsedRule, { member, isWaiting }: Observer): Outcome {
    // After a member's first update, its `into` rules compare with the store. No turn then means no
    // new value.
    if (rule.into && member && !isWaiting) return 'unchanged';
    // If the change concerns the rule, its member missed the turn by joining too late or leaving
    // too early.
    return member && !concerns(rule, this.#change) ? 'unchanged' : 'no-observer';
  }
}
