/**
 * A named `useTakesState` gives its `into` rules to the name, so that they reach a state hook of that
 * name. Instances that have the same rule declare it once between them.
 */
import type { Rule } from './protocol.js';
import { DeclaredRule } from './rules.js';
import { runtime } from './runtime.js';

interface Declaration {
  readonly declared: readonly Rule[];
  /** Each instance's version of the rule. The oldest one's `map` is used. */
  readonly users: Set<Rule>;
}

const declarations = new Map<string, Declaration>();

/** Returns a function that takes this instance's part in it back. */
export function declareForName(name: string, rule: Rule): () => void {
  const id = JSON.stringify([name, rule.intoId, !!rule.map]);
  let declaration = declarations.get(id);
  if (!declaration) {
    const users = new Set<Rule>();
    const map =
      rule.map && ((value: unknown): unknown => (users.values().next().value ?? rule).map!(value));
    declaration = {
      users,
      declared: [new DeclaredRule(name, rule.source, rule.key, { ...rule, map })],
    };
    declarations.set(id, declaration);
  }
  const { users, declared } = declaration;
  users.add(rule);
  // `reset` may have taken it back.
  if (!runtime.rulesByOwner.get(name)?.has(declared[0]!)) runtime.addRules(declared);
  return () => {
    if (!users.delete(rule) || users.size) return;
    declarations.delete(id);
    runtime.removeRules(declared);
  };
}
