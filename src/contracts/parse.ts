/** Checks the shape of a contract, and sorts its keys by kind. */
import type { KeyKind } from '../core/protocol/index.js';
import {
  checkName,
  checkObject,
  isFunction,
  isObject,
  reject,
  tagOf,
} from '../core/util/checks.js';
import type { Schema, Signature } from './contract.js';

/** Each key's schemas. A key that is no request or method has its only schema as `payload`. */
export type Listed = Record<KeyKind, Map<string, Signature>>;

/** For each part of a contract: what a schema is there, and what a `{ payload, reply }` is. */
const PARTS = new Map<string, [ofSchema: KeyKind, ofSignature?: KeyKind]>([
  ['state', ['state']],
  ['events', ['event', 'request']],
  ['inputs', ['input', 'method']],
]);

const SCHEMA = 'a Standard Schema';

function isSchema(value: unknown): value is Schema {
  return isFunction((value as Schema | undefined)?.['~standard']?.validate);
}

/** The entries of an object, or of a module, whose keys are names. */
export function entriesOf(place: string, value: unknown): Array<[string, unknown]> {
  const fields = tagOf(value) === '[object Module]' ? (value as object) : checkObject(place, value);
  // A schema of an object has fields of its own, which would be taken for keys.
  if (isSchema(fields)) reject(place, 'a plain object, with a schema for each key', value);
  return Object.entries(fields).map(([key, entry]) => [checkName(`${place}: a name`, key), entry]);
}

function parseSignature(place: string, entry: unknown): Signature {
  if (!isObject(entry)) reject(place, `${SCHEMA} or { payload, reply }`, entry);
  for (const [field, schema] of Object.entries(entry)) {
    if (field !== 'payload' && field !== 'reply')
      reject(`${place}: a field`, 'payload or reply', field);
    if (schema !== undefined && !isSchema(schema)) reject(`${place}.${field}`, SCHEMA, schema);
  }
  return entry;
}

export function parseContract(name: string, contract: unknown): Listed {
  const listed: Listed = {
    state: new Map(),
    event: new Map(),
    request: new Map(),
    input: new Map(),
    method: new Map(),
  };
  for (const [part, keys] of entriesOf(`${name}'s contract`, contract)) {
    const [ofSchema, ofSignature] =
      PARTS.get(part) ?? reject(`A part of ${name}'s contract`, 'state, events or inputs', part);
    if (keys === undefined) continue;
    for (const [key, entry] of entriesOf(`${name}'s contract: ${part}`, keys)) {
      const place = `${name}'s contract: ${part}.${key}`;
      if (isSchema(entry)) listed[ofSchema].set(key, { payload: entry });
      else
        listed[ofSignature ?? reject(place, SCHEMA, entry)].set(key, parseSignature(place, entry));
    }
  }
  return listed;
}
