/** Checks users' rules, and flattens them to one record for each source and key. */
import type { Owner, ParsedRule } from '../protocol/index.js';
import {
  checkFunction,
  checkName,
  checkObject,
  isFunction,
  isObject,
  reject,
} from '../util/checks.js';

/** The fields of a rule that say when its key passes, and where the value goes. */
type Condition = Pick<
  ParsedRule,
  'always' | 'validator' | 'catchUp' | 'follows' | 'into' | 'map' | 'answers'
>;

const FORMS =
  'true, a function or ["change" or "always", true or a function], or an object with into or answer';

export class DeclaredRule implements ParsedRule {
  readonly owner: Owner;
  readonly source: string;
  readonly key: string;
  readonly always: boolean;
  readonly validator: ParsedRule['validator'];
  readonly catchUp: boolean;
  readonly follows: boolean | undefined;
  readonly into: string | undefined;
  readonly map: ParsedRule['map'];
  readonly intoId: string | undefined;
  readonly answers: boolean | undefined;
  #id: string | undefined;

  constructor(owner: Owner, source: string, key: string, condition: Condition) {
    this.owner = owner;
    this.source = source;
    this.key = key;
    this.always = condition.always;
    this.validator = condition.validator;
    this.catchUp = condition.catchUp;
    this.follows = condition.follows;
    this.into = condition.into;
    this.map = condition.map;
    this.intoId = condition.into && JSON.stringify([source, key, condition.into]);
    this.answers = condition.answers;
  }

  /** The id is made on demand, since the rules of `observe` rarely need one. */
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

/** The condition of `{ into, map }` or `{ answer }`. */
function conditionOfObject(subject: string, rule: Record<string, unknown>): Condition {
  const { into, map, answer } = rule;
  const fields = Object.keys(rule);
  const accepted = 'into' in rule ? ['into', 'map'] : ['answer'];
  if (!fields.length || fields.some((field) => !accepted.includes(field))) {
    const arrived = fields.length ? `{ ${fields.join(', ')} }` : '{}';
    throw new TypeError(
      `[strux] ${subject} must be { into }, { into, map } or { answer }, but got ${arrived}.`,
    );
  }
  if ('into' in rule) {
    if (map !== undefined) checkFunction(`${subject}: map`, map);
    const target = { into: checkName(`${subject}: into`, into), map: map as ParsedRule['map'] };
    return { always: false, validator: true, catchUp: false, ...target };
  }
  if (answer !== true && !isFunction(answer))
    reject(`${subject}: answer`, 'true or a function', answer);
  return {
    always: false,
    validator: answer as ParsedRule['validator'],
    catchUp: false,
    answers: true,
  };
}

/** The condition of `true`, a validator or a pair. Any other rule gives `undefined`. */
function conditionOf(rule: unknown, catchUp: boolean): Condition | undefined {
  const isPair = Array.isArray(rule) && rule.length === 2;
  const mode: unknown = isPair ? rule[0] : 'change';
  const validator: unknown = isPair ? rule[1] : rule;
  if (mode !== 'change' && mode !== 'always') return undefined;
  if (validator !== true && typeof validator !== 'function') return undefined;
  return { always: mode === 'always', validator: validator as ParsedRule['validator'], catchUp };
}

export function parseRules(
  owner: Owner,
  observer: string,
  rules: unknown,
  options: unknown = {},
): ParsedRule[] {
  const { catchUp = false } = checkObject(`${observer}'s options`, options);
  if (typeof catchUp !== 'boolean') reject(`${observer}'s catchUp`, 'a boolean', catchUp);

  const parsed: ParsedRule[] = [];
  for (const source of namesIn(rules, () => `${observer}'s rules`)) {
    const keys = (rules as Record<string, Record<string, unknown>>)[source]!;
    for (const key of namesIn(keys, () => `${observer}'s rules for ${source}`)) {
      const rule = keys[key];
      let condition = conditionOf(rule, catchUp);
      if (!condition) {
        const subject = `${observer}'s rule for ${source}.${key}`;
        condition = isObject(rule)
          ? conditionOfObject(subject, rule)
          : reject(subject, FORMS, rule);
      }
      parsed.push(new DeclaredRule(owner, source, key, condition));
    }
  }
  // The copy sheds the spare capacity that `push` leaves, which takes more memory than a rule.
  return parsed.slice();
}
