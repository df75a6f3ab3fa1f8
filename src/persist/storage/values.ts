/**
 * Turns values into JSON data and back. `{ $: type, v }` stands for what JSON lacks, such as a `Date`.
 * The encoding is part of the stored format, so it cannot be left to a library that users upgrade.
 */
import { describe, tagOf } from '../../core/util/checks.js';

/** How many objects, arrays, maps and sets may lie inside each other. */
const MAX_DEPTH = 100;

/** A `BigInt` may have 10,000 digits. Converting a longer one takes a noticeable time. */
const BIGINT = /^-?\d{1,10000}$/;

const BUILT_INS = ['[object Array]', '[object Date]', '[object Map]', '[object Set]'];

const SPECIAL_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];

function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw new RangeError(`The value is more than ${MAX_DEPTH} levels deep, or contains itself.`);
}

/** Throws unless `value` is a plain object. One from another realm, such as an iframe, passes too. */
function checkPlain(value: object): void {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype && Object.getPrototypeOf(prototype)) {
    throw new TypeError('The value holds an instance of a class.');
  }
}

function encodePrimitive(value: unknown): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === undefined) return { $: 'undefined' };
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { $: 'Number', v: '-0' };
    return Number.isFinite(value) ? value : { $: 'Number', v: String(value) };
  }
  if (typeof value !== 'bigint') throw new TypeError(`The value holds a ${typeof value}.`);
  if (BIGINT.test(String(value))) return { $: 'BigInt', v: String(value) };
  throw new RangeError('The value holds a BigInt of more than 10,000 digits.');
}

/**
 * @param maxParts Ends the walk early where a few objects refer to each other many times over.
 * @throws If the value holds something that would not come back as it was.
 */
export function encode(root: unknown, maxParts: number): unknown {
  let parts = 0;

  function visit(value: unknown, depth: number): unknown {
    if (++parts > maxParts) throw new RangeError(`The value has more than ${maxParts} parts.`);
    if (typeof value !== 'object' || !value) return encodePrimitive(value);
    const tag = tagOf(value);
    // A subclass of `Array`, `Date`, `Map` or `Set` would come back without its class.
    if (BUILT_INS.includes(tag)) checkPlain((Object.getPrototypeOf(value) as object) ?? value);
    if (tag === '[object Date]') {
      const time = (value as Date).getTime();
      return { $: 'Date', v: Number.isNaN(time) ? null : time };
    }
    const inner = deeper(depth);
    const item = (part: unknown): unknown => visit(part, inner);
    const pair = ([key, part]: [unknown, unknown]): [unknown, unknown] => [item(key), item(part)];
    if (Array.isArray(value)) return Array.from(value, item);
    if (tag === '[object Set]') return { $: 'Set', v: Array.from(value as Set<unknown>, item) };
    if (tag === '[object Map]') {
      return { $: 'Map', v: Array.from(value as Map<unknown, unknown>, pair) };
    }
    if (tag !== '[object Object]') throw new TypeError(`The value holds an ${describe(value)}.`);
    checkPlain(value);
    if (Object.hasOwn(value, '$')) return { $: 'Object', v: Object.entries(value).map(pair) };
    // The copy has each key as its own, so that assigning `__proto__` sets no prototype.
    const copy: Record<string, unknown> = { ...value };
    for (const key of Object.keys(copy)) copy[key] = item(copy[key]);
    return copy;
  }

  return visit(root, 0);
}

function isPair(entry: unknown): entry is [unknown, unknown] {
  return Array.isArray(entry) && entry.length === 2;
}

function decodeTagged({ $: type, v: data }: Record<string, unknown>, depth: number): unknown {
  if (type === 'undefined') return undefined;
  if (type === 'Date' && (data === null || typeof data === 'number')) return new Date(data ?? NaN);
  if (typeof data === 'string') {
    if (type === 'Number' && SPECIAL_NUMBERS.includes(data)) return Number(data);
    if (type === 'BigInt' && BIGINT.test(data)) return BigInt(data);
  } else if (Array.isArray(data)) {
    const inner = deeper(depth);
    const item = (part: unknown): unknown => decode(part, inner);
    if (type === 'Set') return new Set(data.map(item));
    if (data.every(isPair)) {
      const entries = data.map(([key, part]): [unknown, unknown] => [item(key), item(part)]);
      if (type === 'Map') return new Map(entries);
      if (type === 'Object' && entries.every(([key]) => typeof key === 'string')) {
        return Object.fromEntries(entries);
      }
    }
  }
  throw new TypeError(`The saved value of type ${describe(type).slice(0, 40)} is malformed.`);
}

/**
 * @param data The result of `JSON.parse`. Its objects are changed in place.
 * @throws If `data` is malformed.
 */
export function decode(data: unknown, depth = 0): unknown {
  if (typeof data !== 'object' || !data) return data;
  if (Array.isArray(data)) {
    const inner = deeper(depth);
    return data.map((part) => decode(part, inner));
  }
  const fields = data as Record<string, unknown>;
  if (Object.hasOwn(fields, '$')) return decodeTagged(fields, depth);
  const inner = deeper(depth);
  // Each key is its own, so assigning `__proto__` sets no prototype.
  for (const key of Object.keys(fields)) fields[key] = decode(fields[key], inner);
  return fields;
}
