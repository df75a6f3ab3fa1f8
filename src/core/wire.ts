import { declareRules, mapNamed, parseRules } from './rules.js';
import type { RuleOptions, Rules } from './types.js';

/**
 * Gives rules to observers by name, so that a wiring file imports no component. They apply to
 * present and future instances, and override a class's own rule for the same source and key.
 *
 * @returns A function that takes these rules back.
 * @throws {TypeError} If any rule is malformed. Nothing of the call then applies.
 * @example
 * wire({ Badge: { Cart: { count: true } } }, { catchUp: true });
 */
export function wire(wiring: Readonly<Record<string, Rules>>, options?: RuleOptions): () => void {
  return declareRules(
    mapNamed("wire's wiring", wiring, (name, rules) => parseRules(name, name, rules, options)),
  );
}
