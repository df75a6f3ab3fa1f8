import { checkName, checkObject, reject } from './checks.js';
import type { Owner, Rule } from './protocol.js';
import { runtime } from './runtime.js';

/** Maps the entries of an object whose keys are names. */
export function mapNamed<Result>(
  subject: string,
  value: unknown,
  map: (name: string, item: unknown) => Result | Result[],
): Result[] {
  return Object.entries(checkObject(subject, value)).flatMap(([name, item]) =>
    map(checkName(`${subject}: a name`, name), item),
  );
}

/** Checks a user's rules and flattens them to one record for each source and key. */
export function parseRules(
  owner: Owner,
  observer: string,
  rules: unknown,
  options: unknown = {},
): Rule[] {
  const { catchUp = false } = checkObject(`${observer}'s options`, options);
  if (typeof catchUp !== 'boolean') {
    reject(`${observer}'s catchUp`, 'a boolean', catchUp);
  }

  return mapNamed(`${observer}'s rules`, rules, (source, keys) =>
    mapNamed(`${observer}'s rules for ${source}`, keys, (key, rule): Rule => {
      const [mode, validator]: unknown[] =
        Array.isArray(rule) && rule.length === 2 ? rule : ['change', rule];
      const always = mode === 'always';
      if (
        !(always || mode === 'change') ||
        !(validator === true || typeof validator === 'function')
      ) {
        reject(
          `${observer}'s rule for ${source}.${key}`,
          'true, a function or ["change" or "always", true or a function]',
          rule,
        );
      }
      const id = JSON.stringify([source, key]);
      return { owner, id, source, key, always, validator: validator as Rule['validator'], catchUp };
    }),
  );
}

/** Puts rules in force, and returns the function that takes them back. */
export function declareRules(rules: readonly Rule[]): () => void {
  runtime.declare(rules, true);
  return () => runtime.declare(rules, false);
}
