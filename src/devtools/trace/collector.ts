/**
 * Gathers the runtime's events for one change, event or request, and counts what each rule did. A
 * member is one live observer, and its turn is the moment when the engine checks its rules. A request
 * that waits is offered to the `answer` rules several times, and one collector covers all the offers.
 */
import type { Change, Member, Message, ParsedRule, Slice } from '../../core/protocol/index.js';
import type { PendingRequest } from '../../core/protocol/index.js';
import { kindOf } from '../../core/util/member-kind.js';
import { hasMethod } from '../../core/util/methods.js';
import { getOwn } from '../../core/util/objects.js';
import { getOrCreate } from '../collections.js';
import { filterOfCalls, lacksHandler, leavesToOthers, observerName } from '../wiring/observers.js';
import type { Observer } from '../wiring/observers.js';
import { messageKindOf } from '../wiring/sources.js';
import { Tallies, type Outcome, type RuleOutcome } from './outcomes.js';
import type { Roll, Turn } from './roster.js';

/** The part of a change that a collector keeps. The whole would keep old states of the store alive. */
type Values = Pick<Change, 'source' | 'state' | 'previous'>;

/** What threw: a rule's validator or `map`, a method by its name, or the handler as `undefined`. */
type Culprit = ParsedRule | string | undefined;

export class Collector {
  /** Whether someone has taken the request, which may be the other end of a link. */
  #isTaken = false;
  readonly #values: Values;
  /** The key of an event or a request. */
  readonly #key: string | undefined;
  readonly #needsAnswer: boolean;
  readonly #roll: Roll | undefined;
  #turns: Turn[] = [];
  readonly #errors = new Map<Member, Map<Culprit, unknown>>();
  /** What the engine has announced of the rules of `#next`, the member whose turn comes next. */
  readonly #announced = new Map<ParsedRule, Outcome>();
  #next: Member | undefined;

  /** @param roll The source's observers, unless the delivery is meant only for some of them. */
  constructor({ source, state, previous, key, request }: Values & Partial<Message>, roll?: Roll) {
    this.#values = { source, state, previous };
    this.#key = key;
    // A request from a link is `dropped` if its sender wants no answer from this end.
    this.#needsAnswer = !!request && !(request.via && request.status === 'dropped');
    this.#roll = roll;
  }

  /** Notes that a rule has set a value, will call its method, or was refused by its validator. */
  announce(member: Member, rule: ParsedRule, outcome: Outcome): void {
    // The last member may have left before its turn, and this member must not inherit its notes.
    if (member !== this.#next && this.#announced.size) this.#announced.clear();
    this.#next = member;
    this.#announced.set(rule, outcome);
  }

  /** Notes a turn at once, before the handler can alter `diff`. */
  addTurn(member: Member, rules: readonly ParsedRule[], diff: Slice | undefined): void {
    if (kindOf(member) === 'saver') return;
    const name = observerName(member);
    const place = this.#turns.length;
    let turn = this.#roll?.latestTurns[place];
    const outcomeOf = (rule: ParsedRule): Outcome => this.#outcomeOf(rule, member, diff);
    // A burst has millions of turns. With a new note for each, the page would mostly collect garbage.
    const isRepeat =
      turn?.member === member &&
      turn.name === name &&
      turn.rules === rules &&
      turn.outcomes.every((outcome, index) => outcome === outcomeOf(rules[index]!));
    if (!isRepeat) turn = { name, member, rules, outcomes: rules.map(outcomeOf), hasDiff: !!diff };
    this.#turns.push(turn!);
    if (this.#roll) this.#roll.latestTurns[place] = turn!;
    this.#next = undefined;
  }

  addError(member: Member, error: unknown, culprit: Culprit): void {
    getOrCreate(this.#errors, member, () => new Map()).set(culprit, error);
  }

  /** Notes what the runtime's events do not tell: whether a request was taken, and why a request failed. */
  noteProgress({ status, error, isClaimed = false }: PendingRequest): void {
    const { code, cause } = Object(error) as { code?: unknown; cause?: unknown };
    // A link may give a request back. A claimed request has an answerer, and waits only for a grant.
    if (status === 'new' || status === 'waiting') this.#isTaken = isClaimed;
    this.#isTaken ||= status === 'taken' || status === 'answered' || code === 'failed';
    if (code !== 'failed') return;
    const taker = this.#turns.find((turn) => isOffer(turn) && turn.outcomes[0] === 'delivered');
    if (taker) this.addError(taker.member, cause, taker.rules[0]!.method);
  }

  /** Call before a waiting request is offered again. Earlier refusals no longer explain the wait. */
  startOffer(): void {
    this.#turns = this.#turns.filter((turn) => !isOffer(turn));
  }

  /** The outcomes so far. Observers that had a turn come first, in the order of their turns. */
  count(): RuleOutcome[] {
    const expected = this.#roll?.observers ?? [];
    const isListed = this.#filterOfRules([...this.#turns, ...expected]);
    const tallies = new Tallies();
    const [heard, offered] = [new Set<Member | undefined>(), new Set<Member | undefined>()];
    for (const turn of this.#turns) {
      (isOffer(turn) ? offered : heard).add(turn.member);
      turn.rules.forEach((rule, index) => {
        // A list's `answer` is among the rules of the turn that hears a request, but is checked later.
        if (!isListed(rule, turn) || (rule.answers && !isOffer(turn))) return;
        const errors = this.#errors.get(turn.member);
        const culprit = culpritOf(rule, turn, turn.outcomes[index]!);
        if (errors?.has(culprit)) tallies.add(turn.name, rule, 'threw', errors.get(culprit));
        else tallies.add(turn.name, rule, turn.outcomes[index]!);
      });
    }
    for (const observer of expected) {
      for (const rule of observer.rules) {
        const isDone = rule.answers
          ? this.#isTaken || offered.has(observer.member)
          : heard.has(observer.member);
        if (!isDone && isListed(rule, observer))
          tallies.add(observer.name, rule, this.#whyNoTurn(rule, observer));
      }
    }
    return tallies.outcomes;
  }

  /** Returns a test of whether a rule of one of these observers belongs among the outcomes. */
  #filterOfRules(all: readonly Observer[]): (rule: ParsedRule, observer: Observer) => boolean {
    const stateHooks = all.filter(({ member }) => member && kindOf(member) === 'state');
    const withStateHook = new Set(stateHooks.map(({ name }) => name));
    const standsFor = filterOfCalls(all);
    return (rule, observer) => {
      const { name, member } = observer;
      if (rule.into && member?.yieldsInto && withStateHook.has(name)) return false;
      // Catching up concerns one member, so the others of its name are not among `all`.
      if (!this.#roll && leavesToOthers(member!, rule)) return false;
      if (!standsFor(rule, observer) || (rule.answers && !this.#needsAnswer)) return false;
      if (this.#key === undefined)
        return !messageKindOf(rule.source, rule.key) || this.#isInEitherState(rule.key);
      return rule.key === this.#key && !rule.follows && !(member && kindOf(member) === 'value');
    };
  }

  #outcomeOf(rule: ParsedRule, member: Member, diff: Slice | undefined): Outcome {
    const { key, into, method, answers } = rule;
    const announced = member === this.#next ? this.#announced.get(rule) : undefined;
    if (method && announced !== 'delivered' && !hasMethod(member, method))
      return this.#isDue(rule) ? 'no-handler' : 'unchanged';
    const hasPassed = into || method ? announced === 'delivered' : diff && Object.hasOwn(diff, key);
    const needsHandler = !method && !(into && member.fill);
    if ((hasPassed || answers) && needsHandler && lacksHandler(member)) return 'no-handler';
    if (hasPassed) return 'delivered';
    return announced ?? (this.#key === undefined ? 'unchanged' : 'refused');
  }

  #whyNoTurn(rule: ParsedRule, { member, isWaiting }: Observer): Outcome {
    if (!member) return 'no-observer';
    // After a member's first update, its `into` rules compare with the store, and not with the change.
    if (rule.into && !isWaiting && this.#key === undefined) return 'unchanged';
    // If the rule was due, its member has joined too late or left too early.
    return this.#isDue(rule) ? 'no-observer' : 'unchanged';
  }

  /** Whether the delivery reaches the rule's validator, judging by the change's own old values. */
  #isDue({ key, always, follows, method }: ParsedRule): boolean {
    if (this.#key !== undefined) return true;
    const { state, previous } = this.#values;
    // A `select` compares with the store, and no method is called for a key that has left the store.
    if (follows || (method && !Object.hasOwn(state, key))) return false;
    return getOwn(state, key) !== getOwn(previous, key) || (always && this.#isInEitherState(key));
  }

  #isInEitherState(key: string): boolean {
    return Object.hasOwn(this.#values.state, key) || Object.hasOwn(this.#values.previous, key);
  }
}

/** Whether the turn offered a request to an `answer` rule. */
function isOffer({ rules }: Turn): boolean {
  return rules.every(({ answers }) => answers);
}

/** The code whose error would turn a rule's outcome into `threw`. */
function culpritOf(rule: ParsedRule, { member, hasDiff }: Turn, outcome: Outcome): Culprit {
  // State is set before the handler is called, and stays set if the handler throws.
  const isSet = rule.into && member.fill && hasDiff;
  return outcome !== 'delivered' || isSet ? rule : rule.method;
}
