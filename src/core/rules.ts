/** Checks users' rules, and flattens them to one record for each source and key. */
import { checkName, checkObject, isObject, reject } from './checks.js';
import type { Owner, Rule } from './protocol.js';

/** When a rule lets its key pass. */
type Condition = Pick<Rule, 'always' | 'validator' | 'catchUp' | 'follows'>;

export class DeclaredRule implements Rule {
  readonly owner: Owner;
  readonly source: string;
  readonly key: string;
  readonly always: boolean;
  readonly validator: Rule['validator'];
  readonly catchUp: boolean;
  readonly follows: boolean | undefined;
  #id: string | undefined;

  constructor(owner: Owner, source: string, key: string, condition: Condition) {
    this.owner = owner;
    this.source = source;
    this.key = key;
    this.always = condition.always;
    this.validator = condition.validator;
    this.catchUp = condition.catchUp;
    this.follows = condition.follows;
  }

  /** Made on demand, since a plain observer's rules never need it. */
  get id(): string {
    return (this.#id ??= JSON.stringify([this.source, this.key]));
  }
}

/** The keys of an object in which each key is a name. `subject` is only called for an error. */
export function namesIn(value: unknown, subject: () => string): string[] {
  const names = Object.keys(isObject(value) ? value : checkObject(subject(), value));
  if (names.includes('')) checkName(`${subject()}: a name`, '');
  return names;
}

/** `undefined` for a malformed rule. */
function conditionOf(rule: unknown, catchUp: boolean): Condition | undefined {
  const isPair = Array.isArray(rule) && rule.length === 2;
  const mode: unknown = isPair ? rule[0] : 'change';
  const validator: unknown = isPair ? rule[1] : rule;
  if (mode !== 'change' && mode !== 'always') return undefined;
  if (validator !== true && typeof validator !== 'function') return undefined;
  return { always: mode === 'always', validator: validator as Rule['validator'], catchUp };
}

export function parseRules(
  owner: Owner,
  observer: string,
  rules: unknown,
  options: unknown = {},
): Rule[] {
  const { catchUp = false } = checkObject(`${observer}'s options`, options);
  if (typeof catchUp !== 'boolean') reject(`${observer}'s catchUp`, 'a boolean', catchUp);

  const parsed: Rule[] = [];
  for (const source of namesIn(rules, () => `${observer}'s rules`)) {
    const keys = (rules as Record<string, Record<string, unknown>>)[source]!;
    for (const key of namesIn(keys, () => `${observer}'s rules for ${source}`)) {
      const condition =
        conditionOf(keys[key], catchUp) ??
        reject(
          `${observer}'s rule for ${source}.${key}`,
          'true, a function or ["change" or "always", true or a function]',
          keys[key],
        );
      parsed.push(new DeclaredRule(owner, source, key, condition));
    }
  }
  // The copy sheds the spare capacity that `push` leaves, which would outweigh a rule.
  return parsed.slice();
}
