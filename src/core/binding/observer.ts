/** Core's side of `useTakesState` and its twins, whose name, rules and handler may change over time. */
import type { Member, MemberHandler, ParsedRule } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkOptionalName } from '../util/checks.js';

/** A hook's name and rules, checked. */
export interface ObserverRules {
  readonly name: string | undefined;
  readonly rules: readonly ParsedRule[];
}

/** A text that differs whenever the hook has to connect again. New validators or maps need no new connection. */
export function shapeOf({ name, rules }: ObserverRules): string {
  const shapes = rules.map(({ id, always, catchUp, validator, into, map, answers }) => {
    return [id, always, catchUp, validator === true, into, !!map, answers];
  });
  return JSON.stringify([name, shapes]);
}

/** The `into` rules that hooks have given to their name, each with the hooks' own versions of it. */
const rulesOfNames = new Map<
  string,
  { readonly declared: ParsedRule[]; readonly versions: Set<ParsedRule> }
>();

/**
 * Gives a hook's `into` rule to the hook's name, so that the rule reaches a state hook of that name.
 * Hooks with the same rule declare it once, with the oldest one's `map`. Returns a function that undoes this.
 */
function declareForName(name: string, rule: ParsedRule): () => void {
  const id = JSON.stringify([name, rule.intoId, !!rule.map]);
  let entry = rulesOfNames.get(id);
  if (!entry) {
    const versions = new Set<ParsedRule>();
    const map =
      rule.map && ((value: unknown) => (versions.values().next().value ?? rule).map!(value));
    entry = {
      versions,
      declared: [runtime.createRule(name, rule.source, rule.key, { ...rule, map })],
    };
    rulesOfNames.set(id, entry);
  }
  const { versions, declared } = entry;
  versions.add(rule);
  // `reset` may have taken the rule back.
  if (!runtime.rulesByOwner.get(name)?.has(declared[0]!)) runtime.addRules(declared);
  return () => {
    if (!versions.delete(rule) || versions.size) return;
    rulesOfNames.delete(id);
    runtime.removeRules(declared);
  };
}

export class Observer implements Member {
  name: string | undefined;
  hasConnected = false;
  readonly yieldsInto = true;
  waiting = false;
  settling = false;
  eventMark: number | undefined;
  readonly #caller: string;
  #latest!: ObserverRules;
  #latestById: Map<string, ParsedRule> | undefined;
  #latestHandler!: MemberHandler;
  #takeBack: Array<() => void> = [];

  readonly handler: MemberHandler = (...delivery) => this.#latestHandler.apply(undefined, delivery);

  /** @param caller The hook's own name, such as `useTakesState`, for error messages. */
  constructor(caller: string) {
    this.#caller = caller;
  }

  /** Checks what a user has passed, and throws if it is malformed. The call changes nothing. */
  parse(givenName: unknown, rules: unknown, options: unknown): ObserverRules {
    const name = checkOptionalName(`${this.#caller}'s name`, givenName);
    return { name, rules: runtime.parseRules(this, name ?? this.#caller, rules, options) };
  }

  /** The handler, validators and maps count at once. The name and the keys count from the next `connect`. */
  declare(rules: ObserverRules, handler: MemberHandler): void {
    this.#latest = rules;
    this.#latestById = undefined;
    this.#latestHandler = handler;
  }

  /**
   * Starts to observe, or replaces the name and the rules without a gap.
   *
   * @param phase A `waiting` observer neither catches up nor answers requests.
   * @returns True if `answer` or `into` rules are held back until `settle`. Call that once the component
   * has committed what catching up has set, and its state hook has joined.
   */
  connect(phase: 'waiting' | 'ready' = 'ready'): boolean {
    const { name } = this.#latest;
    const replaced = this.#takeBack;
    const rules = this.#latest.rules.map((rule) => this.#withLatestFunctions(rule));
    const own = rules.filter(({ into }) => !into || name === undefined);
    this.name = name;
    this.waiting = phase === 'waiting';
    this.settling = this.hasConnected = true;
    runtime.drain(() => {
      runtime.addRules(own);
      const forName = name === undefined ? [] : rules.filter(({ into }) => into);
      this.#takeBack = forName.map((rule) => declareForName(name!, rule));
      this.#takeBack.push(() => runtime.removeRules(own));
      for (const takeBack of replaced) takeBack();
      runtime.join(this);
    });
    return (this.settling = !!runtime.members.get(this)?.isHoldingBack);
  }

  settle(): void {
    if (!this.settling) return;
    this.settling = false;
    if (runtime.members.has(this)) runtime.join(this);
  }

  disconnect(): void {
    runtime.leave(this);
    for (const takeBack of this.#takeBack.splice(0)) takeBack();
  }

  #withLatestFunctions(rule: ParsedRule): ParsedRule {
    const validate = (now: unknown, before: unknown): unknown => {
      const { validator } = this.#latestOf(rule);
      return validator === true || validator(now, before);
    };
    const mapValue = (value: unknown): unknown => {
      const { map } = this.#latestOf(rule);
      return map ? map(value) : value;
    };
    // The tools show whether a rule has a function, so a rule without one must not get one.
    const functions = { validator: rule.validator === true || validate, map: rule.map && mapValue };
    return runtime.createRule(this, rule.source, rule.key, { ...rule, ...functions });
  }

  #latestOf(declared: ParsedRule): ParsedRule {
    this.#latestById ??= new Map(this.#latest.rules.map((rule) => [rule.id, rule]));
    return this.#latestById.get(declared.id) ?? declared;
  }
}
