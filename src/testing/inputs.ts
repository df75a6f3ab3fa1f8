/** Drives one team's components as the wiring would, so that a test or a story needs no other team's names. */
import type { Member } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { checkName, checkObject } from '../core/util/checks.js';
import { createError } from '../core/util/errors.js';
import { kindOf } from '../core/util/member-kind.js';
import { findMethod, runMethod } from '../core/util/methods.js';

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
export function setInputs(name: string, values: object): void {
  const inputs = checkObject(
    `setInputs's values for ${checkName("setInputs's name", name)}`,
    values,
  );
  const members = liveMembers(name);
  const withState = members.filter((member) => member.fill);
  const takers = withState.length
    ? withState
    : members.filter((member) => kindOf(member) === 'observer');
  if (!takers.length)
    throw createError(
      `setInputs found no live component named "${name}". Mount it first, and check its name.`,
    );
  runtime.drain(() => {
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
export async function callMethod(
  name: string,
  method: string,
  ...argument: unknown[]
): Promise<unknown> {
  checkName(`callMethod's method of ${checkName("callMethod's name", name)}`, method);
  const members = liveMembers(name);
  const member = members.find((each) => findMethod(each, method));
  if (!member) {
    const why = members.length
      ? `${name} has no such method`
      : `no observer named "${name}" is live. Mount it first`;
    throw createError(`callMethod cannot call ${name}'s method ${method}, since ${why}.`);
  }
  let result: unknown;
  runtime.drain(() => {
    result = runMethod(member, findMethod(member, method)!, argument.length ? argument[0] : true);
  });
  return result;
}
