/**
 * Checks users' rules, and flattens them to one record for each source and key, or for each item of a
 * list. This is part of the engine, so that a guest does not carry it.
 */
import type { Condition, Owner, ParsedRule } from '../../protocol/index.js';
import {
  checkFunction,
  checkName,
  checkObject,
  describe,
  isFunction,
  isObject,
  namesIn,
  reject,
} from '../../util/checks.js';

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
  readonly method: string | undefined;
  readonly methodId: string | undefined;
  readonly list: ParsedRule['list'];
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
    this.method = condition.method;
    this.list = condition.list;
    // Two parts may call one method, and each needs its own last seen value. The list has the earlier ones.
    const earlierCalls = this.list?.filter(({ method }) => method === this.method).length ?? 0;
    this.methodId = this.method && JSON.stringify([source, key, this.method, earlierCalls]);
  }

  /** The id is made on demand, since the rules of `observe` rarely need one. */
  get id(): string {
    return (this.#id ??= JSON.stringify([this.source, this.key]));
  }
}

/** Shows an object by its fields, as in `[{ into }, { call, map }]`. */
function describeRule(rule: unknown, isItem = false): string {
  if (Array.isArray(rule) && !isItem)
    return `[${rule.map((item) => describeRule(item, true)).join(', ')}]`;
  if (!isObject(rule)) return describe(rule);
  const fields = Object.keys(rule);
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}

const METHOD_FORMS = `To call a method, write { call: 'name' } or { answer: 'name' }, which may have when and map.`;

function rejectRule(subject: string, accepted: string, rule: unknown, hint = METHOD_FORMS): never {
  throw new TypeError(
    `[strux] ${subject} must be ${accepted}, but got ${describeRule(rule)}. ${hint}`,
  );
}

function acceptedFields(rule: Record<string, unknown>): string[] {
  if ('into' in rule) return ['into', 'map'];
  if ('call' in rule) return ['call', 'when', 'map'];
  if (typeof rule.answer === 'string') return ['answer', 'when', 'map'];
  return 'answer' in rule ? ['answer'] : [];
}

/** The condition of an object with `into`, `call` or `answer`. */
function conditionOfObject(
  subject: string,
  rule: Record<string, unknown>,
  catchUp: boolean,
): Condition {
  const accepted = acceptedFields(rule);
  if (!accepted.length || Object.keys(rule).some((field) => !accepted.includes(field)))
    rejectRule(
      subject,
      accepted.includes('when')
        ? `{ ${accepted.join(', ')} }`
        : '{ into }, { into, map } or { answer }',
      rule,
    );
  const { into, call, answer, when, map } = rule;
  if (map !== undefined) checkFunction(`${subject}: map`, map);
  if (when !== undefined) checkFunction(`${subject}: when`, when);
  const common = { always: false, catchUp: false, validator: when ?? true, map } as Condition;

  if ('into' in rule) return { ...common, into: checkName(`${subject}: into`, into) };
  if ('call' in rule) return { ...common, catchUp, method: checkName(`${subject}: call`, call) };
  if (typeof answer === 'string')
    return { ...common, answers: true, method: checkName(`${subject}: answer`, answer) };
  if (answer !== true && !isFunction(answer))
    rejectRule(`${subject}: answer`, 'true or a function', answer);
  return { ...common, answers: true, validator: answer as ParsedRule['validator'] };
}

function conditionsOfList(subject: string, list: unknown, catchUp: boolean): Condition[] {
  if (!Array.isArray(list) || !list.length || !Array.from(list).every(isObject)) {
    const forms =
      'true, a function or ["change" or "always", true or a function], or an object with into or answer';
    rejectRule(subject, forms, list, `${METHOD_FORMS} A list holds only such objects.`);
  }
  const conditions = list.map((item, index) =>
    conditionOfObject(`${subject}[${index}]`, item, catchUp),
  );
  if (conditions.filter(({ answers }) => answers).length > 1)
    rejectRule(subject, 'a list with at most one answer', list, 'A request has only one reply.');
  const targets = conditions.flatMap(({ into }) => into ?? []);
  if (new Set(targets).size < targets.length)
    rejectRule(subject, 'a list that sets each key once', list, 'Give each into a key of its own.');
  return conditions;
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
      const plain = conditionOf(rule, catchUp);
      if (plain) {
        parsed.push(new DeclaredRule(owner, source, key, plain));
        continue;
      }
      const subject = `${observer}'s rule for ${source}.${key}`;
      const list: ParsedRule[] | undefined = isObject(rule) ? undefined : [];
      const conditions = isObject(rule)
        ? [conditionOfObject(subject, rule, catchUp)]
        : conditionsOfList(subject, rule, catchUp);
      // Only `observe` and the `TakesState` hooks own their rules, and those have no methods.
      if (typeof owner === 'object' && (list || conditions[0]!.method)) {
        const hint = 'Put it in wire, and name the methods with exposeMethods or its hooks.';
        rejectRule(subject, 'a single rule without a method', rule, hint);
      }
      for (const condition of conditions) {
        const part = new DeclaredRule(owner, source, key, { ...condition, list });
        list?.push(part);
        parsed.push(part);
      }
    }
  }
  // The copy sheds the spare capacity that `push` leaves, which takes more memory than a rule.
  return parsed.slice();
}
