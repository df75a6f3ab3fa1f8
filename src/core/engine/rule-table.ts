import type { Owner, Rule } from '../protocol.js';
import { addToGroup, removeFromGroup } from '../groups.js';

/** One owner's rules by id, oldest first. */
type Stacks = Map<string, Rule[]>;

function push(stacks: Stacks, rule: Rule): void {
  const stack = stacks.get(rule.id);
  if (stack) stack.push(rule);
  else stacks.set(rule.id, [rule]);
}

function pull(stacks: Stacks, rule: Rule): void {
  const stack = stacks.get(rule.id)!;
  if (stack.at(-1) === rule) stack.pop();
  else stack.splice(stack.indexOf(rule), 1);
  if (!stack.length) stacks.delete(rule.id);
}

/** Every declared rule, whether or not a later one overrides it. */
export class RuleTable {
  readonly #byOwner: Map<Owner, Set<Rule>>;
  readonly #bySource: Map<string, Set<Rule>>;
  /** Only for owners that `latest` was asked about, which a plain observer rarely is. */
  readonly #stacks = new Map<Owner, Stacks>();

  constructor(byOwner: Map<Owner, Set<Rule>>, bySource: Map<string, Set<Rule>>) {
    this.#byOwner = byOwner;
    this.#bySource = bySource;
  }

  all(): Rule[] {
    return [...this.#byOwner.values()].flatMap((rules) => [...rules]);
  }

  /** Whether any rule is for this source. */
  names(source: string): boolean {
    return this.#bySource.has(source);
  }

  /** An owner's rules, oldest first. */
  of(owner: Owner): ReadonlySet<Rule> | undefined {
    return this.#byOwner.get(owner);
  }

  /** An owner's latest rule for one source and key. */
  latest(owner: Owner, id: string): Rule | undefined {
    const rules = this.of(owner);
    if (!rules) return undefined;
    let stacks = this.#stacks.get(owner);
    if (!stacks) {
      this.#stacks.set(owner, (stacks = new Map()));
      for (const rule of rules) push(stacks, rule);
    }
    return stacks.get(id)?.at(-1);
  }

  add(rule: Rule): void {
    const stacks = this.#stacks.get(rule.owner);
    if (stacks && !this.of(rule.owner)!.has(rule)) push(stacks, rule);
    addToGroup(this.#byOwner, rule.owner, rule);
    addToGroup(this.#bySource, rule.source, rule);
  }

  remove(rule: Rule): void {
    const stacks = this.#stacks.get(rule.owner);
    if (stacks && this.of(rule.owner)!.has(rule)) pull(stacks, rule);
    if (stacks && !stacks.size) this.#stacks.delete(rule.owner);
    removeFromGroup(this.#byOwner, rule.owner, rule);
    removeFromGroup(this.#bySource, rule.source, rule);
  }
}
