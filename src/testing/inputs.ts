/** Drives one team's components as the wiring would, so that a test or a story needs no other team's names. */
import type {
  InputName,
  InputsOf,
  MethodArguments,
  MethodKey,
  MethodReply,
  ObserverHint,
  SomeOf,
} from '../core/api/input-types.js';
import type { Member } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { checkName, checkObject } from '../core/util/checks.js';
import { createError } from '../core/util/errors.js';
import { kindOf } from '../core/util/member-kind.js';
import { hasMethod, runMethod } from '../core/util/methods.js';

function liveMembers(name: string): Member[] {
  return [...runtime.members.keys()].filter((member) => member.name === name && !member.isPaused);
}

/**
 * Sets keys of each live component of a name, as rules with `into` would. A name that has no state,
 * but only a handler, gets the values as a `diff` from the source `'setInputs'`.
 *
 * @throws {Error} If no such component is live.
 * @example
 * setInputs('Badge', { count: 3 });
 */
export function setInputs<Name extends InputName>(
  name: Name | ObserverHint,
  values: SomeOf<InputsOf<Name>>,
): void {
  const inputs = checkObject(
    `setInputs's values for ${checkName("setInputs's name", name)}`,
    values,
  );
  const members = liveMembers(name);
  const withState = members.filter((member) => 'fill' in member);
  const takers = withState.length
    ? withState
    : members.filter((member) => kindOf(member) === 'observer');
  if (!takers.length)
    throw createError(
      `setInputs found no live component named "${name}" that has state or a handler. Mount it first, and check its name.`,
    );
  runtime.drain(() => {
    for (const checker of runtime.checkers.get(name) ?? []) {
      for (const [key, value] of Object.entries(inputs)) checker.checkInput(key, value);
    }
    for (const member of takers) {
      if (member.fill) member.fill({ ...inputs });
      else member.handler!(runtime.getState(), 'setInputs', { ...inputs });
    }
  });
}

/**
 * Calls a method of the first live observer of a name that has it, as a rule with `answer` would, and
 * resolves with the result. Rejects at once if no live observer has the method.
 *
 * @param argument `true` if it is left out, like a payload.
 * @example
 * const count = await callMethod('Cart', 'add', fern);
 */
export function callMethod<Name extends InputName, Key extends MethodKey<Name>>(
  name: Name | ObserverHint,
  method: Key,
  ...argument: MethodArguments<Name, Key>
): Promise<MethodReply<Name, Key>>;
export async function callMethod(
  name: string,
  method: string,
  ...argument: unknown[]
): Promise<unknown> {
  checkName(`callMethod's method of ${checkName("callMethod's name", name)}`, method);
  const members = liveMembers(name);
  const member = members.find((each) => hasMethod(each, method));
  if (!member) {
    const why = members.length
      ? `${name} has no such method`
      : `no observer named "${name}" is live. Mount it first`;
    throw createError(`callMethod cannot call ${name}'s method ${method}, since ${why}.`);
  }
  let result: unknown;
  runtime.drain(() => {
    const value = argument.length ? argument[0] : true;
    const checkers = runtime.checkers.get(name) ?? [];
    for (const checker of checkers) checker.checkInput(method, value);
    result = runMethod(member, method, value);
    for (const checker of checkers) result = checker.checkResult(method, result);
  });
  return result;
}
