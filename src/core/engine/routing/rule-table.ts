import type { Owner, ParsedRule, RuntimeData } from '../../protocol/index.js';
import { addToGroup, removeFromGroup } from '../../util/collections.js';

/** One owner's rules by id, oldest first. */
type Stacks = Map<string, ParsedRule[]>;

function push(stacks: Stacks, rule: ParsedRule): void {
  const stack = stacks.get(rule.id);
  if (stack) stack.push(rule);
  else stacks.set(rule.id, [rule]);
}

function pull(stacks: Stacks, rule: ParsedRule): void {
  const stack = stacks.get(rule.id)!;
  if (stack.at(-1) === rule) stack.pop();
  else stack.splice(stack.indexOf(rule), 1);
  if (!stack.length) stacks.delete(rule.id);
}

/** Every declared rule, whether or not a later one overrides it. */
export class RuleTable {
  readonly #byOwner: Map<Owner, Set<ParsedRule>>;
  readonly #bySource: Map<string, Set<ParsedRule>>;
  /** Built only for the owners that `latest` is asked about. `observe` is rarely one of them. */
  readonly #stacks = new Map<Owner, Stacks>();

  constructor({ rulesByOwner, rulesBySource }: RuntimeData) {
    this.#byOwner = rulesByOwner as Map<Owner, Set<ParsedRule>>;
    this.#bySource = rulesBySource as Map<string, Set<ParsedRule>>;
  }

  all(): ParsedRule[] {
    return [...this.#byOwner.values()].flatMap((rules) => [...rules]);
  }

  /** Whether any rule is for this source. */
  names(source: string): boolean {
    return this.#bySource.has(source);
  }

  /** An owner's rules, oldest first. */
  of(owner: Owner): ReadonlySet<ParsedRule> | undefined {
    return this.#byOwner.get(owner);
  }

  /** An owner's latest rule for one source and key. */
  latest(owner: Owner, id: string): ParsedRule | undefined {
    const rules = this.of(owner);
    if (!rules) return undefined;
    let stacks = this.#stacks.get(owner);
    if (!stacks) {
      this.#stacks.set(owner, (stacks = new Map()));
      for (const rule of rules) push(stacks, rule);
    }
    return stacks.get(id)?.at(-1);
  }

  add(rule: ParsedRule): void {
    const stacks = this.#stacks.get(rule.owner);
    if (stacks && !this.of(rule.owner)!.has(rule)) push(stacks, rule);
    addToGroup(this.#byOwner, rule.owner, rule);
    addToGroup(this.#bySource, rule.source, rule);
  }

  remove(rule: ParsedRule): void {
    const stacks = this.#stacks.get(rule.owner);
    if (stacks && this.of(rule.owner)!.has(rule)) pull(stacks, rule);
    if (stacks && !stacks.size) this.#stacks.delete(rule.owner);
    removeFromGroup(this.#byOwner, rule.owner, rule);
    removeFromGroup(this.#bySource, rule.source, rule);
  }
}
