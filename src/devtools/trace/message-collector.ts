/**
 * Works out what each rule made of one event or request. A request that waits is offered to the
 * `answer` rules several times, and one collector covers all of those offers.
 */
import type { Member, Message, ParsedRule } from '../../core/protocol/index.js';
import { kindOf } from '../../core/util/member-kind.js';
import { Collector } from './collector.js';
import type { Roll } from './roster.js';
import type { Outcome } from './tallies.js';
import type { Turn } from './turns.js';

/**
 * Whether the turn offered a request to an `answer` rule. A message's turn has only the rule for
 * its key.
 */
function isOffer({ rules }: Turn): boolean {
  return !!rules[0]!.answers;
}

export class MessageCollector extends Collector {
  readonly #key: string;
  readonly #isRequest: boolean;
  /** Whether someone has taken the request, which may be the other end of a link. */
  isTaken = false;
  /**
   * Whether the request came over a link that wants no answer from this end. No `answer` rule is
   * then asked.
   */
  readonly #isOnlyHeard: boolean;

  constructor({ key, request }: Message, roll: Roll | undefined) {
    super(roll);
    this.#key = key;
    this.#isRequest = !!request;
    this.#isOnlyHeard = !!request?.via && request.status === 'dropped';
  }

  /**
   * Call before a waiting request is offered again. Earlier refusals no longer explain why the
   * request waits.
   */
  startOffer(): void {
    this.turns = this.turns.filter((turn) => !isOffer(turn));
  }

  /** The handler that took the request has thrown, or its promise has rejected. */
  addFailure(error: unknown): void {
    const taker = this.turns.find((turn) => isOffer(turn) && turn.passed.size);
    if (taker) this.addError(taker.member, error, undefined);
  }

  protected applies({ key, follows, answers }: ParsedRule, member: Member | undefined): boolean {
    if (key !== this.#key || follows || (member && kindOf(member) === 'value')) return false;
    return !answers || (this.#isRequest && !this.#isOnlyHeard);
  }

  protected whyNotPassed({ answers }: ParsedRule, { lacksHandler }: Turn): Outcome {
    return answers && lacksHandler ? 'no-handler' : 'refused';
  }

  protected whyNoTurn({ answers }: ParsedRule): Outcome | undefined {
    return answers && this.isTaken ? undefined : 'no-observer';
  }
}
