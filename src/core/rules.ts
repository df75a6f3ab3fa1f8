/** Checks users' rules, and flattens them to one record for each source and key. */
import { checkName, checkObject, reject } from './checks.js';
import type { Owner, Rule } from './protocol.js';

function checkCatchUp(observer: string, options: unknown = {}): boolean {
  const { catchUp = false } = checkObject(`${observer}'s options`, options);
  return typeof catchUp === 'boolean'
    ? catchUp
    : reject(`${observer}'s catchUp`, 'a boolean', catchUp);
}

/** The keys of an object in which each key is a name. */
export function namesIn(subject: string, value: unknown): string[] {
  const names = Object.keys(checkObject(subject, value));
  for (const name of names) checkName(`${subject}: a name`, name);
  return names;
}

export function ruleId(source: string, key: string): string {
  return JSON.stringify([source, key]);
}

function parseRule(observer: string, source: string, key: string, rule: unknown) {
  const isPair = Array.isArray(rule) && rule.length === 2;
  const mode: unknown = isPair ? rule[0] : 'change';
  const validator: unknown = isPair ? rule[1] : rule;
  const isMode = mode === 'change' || mode === 'always';
  const isValidator = validator === true || typeof validator === 'function';
  if (!isMode || !isValidator) {
    reject(
      `${observer}'s rule for ${source}.${key}`,
      'true, a function or ["change" or "always", true or a function]',
      rule,
    );
  }
  return { always: mode === 'always', validator: validator as Rule['validator'] };
}

export function parseRules(
  owner: Owner,
  observer: string,
  rules: unknown,
  options: unknown,
): Rule[] {
  const catchUp = checkCatchUp(observer, options);
  const parsed: Rule[] = [];
  for (const source of namesIn(`${observer}'s rules`, rules)) {
    const keys = (rules as Record<string, Record<string, unknown>>)[source]!;
    for (const key of namesIn(`${observer}'s rules for ${source}`, keys)) {
      const { always, validator } = parseRule(observer, source, key, keys[key]);
      const id = ruleId(source, key);
      parsed.push({ owner, id, source, key, always, validator, catchUp, follows: false });
    }
  }
  return parsed;
}
