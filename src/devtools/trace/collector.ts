/**
 * Gathers the runtime's events during one delivery, and counts what each rule did. A member is one
 * live observer, and its turn is the moment when the engine checks its rules. The subclasses
 * interpret the events for a change and for a message.
 */
import type { Member, ParsedRule, Slice } from '../../core/protocol/index.js';
import { kindOf } from '../../core/util/member-kind.js';
import { isStateHook, type Observer } from '../wiring/observers.js';
import type { Roll } from './roster.js';
import { Tallies, type RuleOutcome } from './tallies.js';
import { noteTurn, type Turn } from './turns.js';

export abstract class Collector {
  protected turns: Turn[] = [];
  readonly #expected: readonly Observer[];
  readonly #latestTurns: Turn[];
  /**
   * Each member's errors, by the key whose validator or `map` threw. The handler's error is under
   * `undefined`.
   */
  readonly #errors = new Map<Member, Map<string | undefined, unknown>>();
  /** The `into` rules that have set a value on `#filling`, the member whose turn comes next. */
  readonly #filled: ParsedRule[] = [];
  #filling: Member | undefined;

  /** @param roll The source's observers before any handler has added or removed one. */
  constructor(roll: Roll = { observers: [], latestTurns: [] }) {
    this.#expected = roll.observers;
    this.#latestTurns = roll.latestTurns;
  }

  /** Whether the rule should be listed among the outcomes. */
  protected abstract applies(rule: ParsedRule, member: Member | undefined): boolean;
  /** The outcome of a rule that was checked, and neither passed nor threw. */
  protected abstract whyNotPassed(rule: ParsedRule, turn: Turn): RuleOutcome['outcome'];
  /** The outcome of a rule whose observer had no turn, or `undefined` to leave the rule out. */
  protected abstract whyNoTurn(
    rule: ParsedRule,
    observer: Observer,
  ): RuleOutcome['outcome'] | undefined;

  addRefusal(_member: Member, _rule: ParsedRule): void {}

  addFill(member: Member, rule: ParsedRule): void {
    this.#turnTo(member);
    this.#filled.push(rule);
  }

  addTurn(member: Member, rules: readonly ParsedRule[], diff: Slice | undefined): void {
    if (kindOf(member) === 'saver') return;
    this.#turnTo(member);
    const place = this.turns.length;
    const turn = noteTurn(member, rules, diff, this.#filled, this.#latestTurns[place]);
    this.turns[place] = this.#latestTurns[place] = turn;
  }

  addError(member: Member, error: unknown, rule: ParsedRule | undefined): void {
    this.#errors.set(member, (this.#errors.get(member) ?? new Map()).set(rule?.key, error));
  }

  /** The outcomes so far. Observers that had a turn come first, in the order of their turns. */
  count(): RuleOutcome[] {
    const tallies = new Tallies();
    const stateHooks = new Set<string>();
    for (const { name, member } of [...this.turns, ...this.#expected]) {
      if (member && isStateHook(member)) stateHooks.add(name);
    }
    const counts = (rule: ParsedRule, { name, member }: Observer): boolean =>
      this.applies(rule, member) && !(rule.into && member?.yieldsInto && stateHooks.has(name));

    for (const turn of this.turns) {
      for (const rule of turn.rules) if (counts(rule, turn)) this.#countTurn(rule, turn, tallies);
    }
    const served = new Set(this.turns.map(({ member }) => member));
    for (const observer of this.#expected) {
      if (observer.member && served.has(observer.member)) continue;
      for (const rule of observer.rules) {
        const outcome = counts(rule, observer) && this.whyNoTurn(rule, observer);
        if (outcome) tallies.add(observer.name, rule, outcome);
      }
    }
    return tallies.outcomes;
  }

  /**
   * Drops the last member's `into` rules. That member may have left before its turn, which must not
   * credit them to the next.
   */
  #turnTo(member: Member): void {
    if (member !== this.#filling && this.#filled.length) this.#filled.length = 0;
    this.#filling = member;
  }

  #countTurn(rule: ParsedRule, turn: Turn, tallies: Tallies): void {
    const { name, member, passed, filled, lacksHandler } = turn;
    const errors = this.#errors.get(member);
    const hasPassed = rule.into ? filled.has(rule) : passed.has(rule.key);
    const isSet = !!rule.into && !!member.fill;
    // The state is set before the handler is called, and stays set if that throws.
    const culprit = hasPassed && !(isSet && passed.size) ? undefined : rule.key;
    if (errors?.has(culprit)) tallies.add(name, rule, 'threw', errors.get(culprit));
    else if (!hasPassed) tallies.add(name, rule, this.whyNotPassed(rule, turn));
    else tallies.add(name, rule, lacksHandler && !isSet ? 'no-handler' : 'delivered');
  }
}
