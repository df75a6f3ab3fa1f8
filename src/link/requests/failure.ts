/** What crosses a link of the error that an answerer threw: its message, its name and its code. */
import { describe } from '../../core/util/checks.js';
import { messageOf } from '../../core/util/errors.js';
import type { Failure } from '../format/messages.js';

type Thrown = Pick<Failure, 'message' | 'name' | 'errorCode'>;

const BUILT_IN_ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function isCode(code: unknown): code is string | number {
  return typeof code === 'string' || typeof code === 'number';
}

export function describeThrown(thrown: unknown): Thrown {
  try {
    const { message, name, code } = Object(thrown) as Record<string, unknown>;
    const text = message ?? thrown;
    return {
      message: typeof text === 'string' ? text : describe(text),
      ...(typeof name === 'string' && name !== 'Error' && { name }),
      ...(isCode(code) && { errorCode: code }),
    };
  } catch {
    // One of the error's getters has thrown.
    return { message: messageOf(thrown) };
  }
}

/** Builds the `cause` of the rejection at the asking end. A malformed name or code is left out. */
export function rebuildThrown({ message, name, errorCode }: Thrown): Error {
  const error = new (BUILT_IN_ERRORS.find((type) => type.name === name) ?? Error)(message);
  if (typeof name === 'string' && name !== error.name) error.name = name;
  return isCode(errorCode) ? Object.assign(error, { code: errorCode }) : error;
}
