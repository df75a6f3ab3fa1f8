/** Works out what each rule made of one event, or of one request over all of its offers. */
import type { Member, Message, Rule } from '../../core/protocol.js';
import { Collector } from './collector.js';
import type { Roll } from './roster.js';
import type { Outcome } from './tallies.js';
import type { Turn } from './turns.js';

/** A turn for a message has just the rule for its key. */
function isOffer({ rules }: Turn): boolean {
  return !!rules[0]!.answers;
}

export class MessageCollector extends Collector {
  readonly #key: string;
  readonly #isRequest: boolean;
  /** Whether someone has taken the request, which may be the other end of a link. */
  isTaken = false;
  /** Whether it has come over a link only to be heard, so that no answer rule is asked. */
  readonly #isOnlyHeard: boolean;

  constructor({ key, request }: Message, roll: Roll | undefined) {
    super(roll);
    this.#key = key;
    this.#isRequest = !!request;
    this.#isOnlyHeard = !!request?.via && request.status === 'dropped';
  }

  /** A waiting request is offered anew, and earlier offers no longer say why it waits. */
  startOffer(): void {
    this.turns = this.turns.filter((turn) => !isOffer(turn));
  }

  /** The handler that took the request has thrown, or its promise has rejected. */
  addFailure(error: unknown): void {
    const taker = this.turns.find((turn) => isOffer(turn) && turn.passed.size);
    if (taker) this.addError(taker.member, error, undefined);
  }

  protected applies({ key, follows, answers }: Rule, member: Member | undefined): boolean {
    if (key !== this.#key || follows || member?.onForget) return false;
    return !answers || (this.#isRequest && !this.#isOnlyHeard);
  }

  protected whyNotPassed({ answers }: Rule, { lacksHandler }: Turn): Outcome {
    return answers && lacksHandler ? 'no-handler' : 'refused';
  }

  protected whyNoTurn({ answers }: Rule): Outcome | undefined {
    return answers && this.isTaken ? undefined : 'no-observer';
  }
}
