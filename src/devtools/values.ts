/** Looks into users' values, which may be huge, cyclic or exotic, without calling their getters. */
import type { Slice } from '../core/protocol/index.js';
import { isFunction, tagOf } from '../core/util/checks.js';
import { getOwn } from '../core/util/objects.js';

export interface Contents {
  /** `Map`, `Set` or the name of a class, or else empty, for a plain object or array. */
  readonly type: string;
  readonly isList: boolean;
  readonly size: number;
  readonly entries: ReadonlyArray<readonly [key: string, value: unknown]>;
}

const PREVIEW_LENGTH = 80;
const NESTED_TEXT_LENGTH = 20;
const PREVIEW_ENTRIES = 5;
const PREVIEW_DEPTH = 2;

/** Stands in for the value of an accessor. */
const GETTER = Symbol('getter');

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  // Half of a surrogate pair would show as a replacement character.
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** The keys whose values differ, as a rule compares them. */
export function changedKeys(state: Slice, previous: Slice): string[] {
  return Object.keys({ ...state, ...previous }).filter(
    (key) => getOwn(state, key) !== getOwn(previous, key),
  );
}

function read(object: object, key: string): readonly [string, unknown] {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return [key, descriptor?.get ? GETTER : descriptor?.value];
}

function take<Item>(items: Iterable<Item>, limit: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) >= limit) break;
  return taken;
}

function typeOf(value: object): string {
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === 'string' && name !== 'Object' && name !== 'Array' ? name : '';
}

function readContents(value: object, limit: number): Contents | undefined {
  const tag = tagOf(value);
  const type = typeOf(value);
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
    const size = value.length as number;
    const length = Math.min(size, limit);
    const entries = Array.from({ length }, (_, index) => read(value, String(index)));
    return { type, isList: true, size, entries };
  }
  if (tag === '[object Map]' || tag === '[object Set]') {
    const collection = value as Set<unknown>;
    const entries = take(collection, limit).map((item, index) => [String(index), item] as const);
    return { type, isList: true, size: collection.size, entries };
  }
  if (tag !== '[object Object]') return undefined;
  const keys = Object.keys(value);
  const entries = keys.slice(0, limit).map((key) => read(value, key));
  return { type, isList: false, size: keys.length, entries };
}

/** The first entries of an object, array, map or set. Other values, such as elements, have none. */
export function contentsOf(value: unknown, limit: number): Contents | undefined {
  try {
    return typeof value === 'object' && value ? readContents(value, limit) : undefined;
  } catch {
    return undefined;
  }
}

function describeLeaf(value: unknown, textLength: number): string {
  if (value === GETTER) return '(getter)';
  if (typeof value === 'string') return JSON.stringify(shorten(value, textLength));
  if (typeof value === 'bigint') return `${value}n`;
  if (isFunction(value)) return `ƒ ${value.name}()`;
  if (Object(value) !== value) return Object.is(value, -0) ? '-0' : String(value);

  const tag = tagOf(value).slice('[object '.length, -1);
  if (tag === 'Date') return (value as Date).toJSON() ?? 'Invalid Date';
  if (['Error', 'DOMException', 'RegExp', 'URL'].includes(tag)) return String(value);
  const { localName, id } = value as Partial<Element>;
  if (tag.endsWith('Element') && typeof localName === 'string') {
    return `<${localName}${typeof id === 'string' && id ? `#${id}` : ''}>`;
  }
  return tag;
}

function describeValue(value: unknown, parents: readonly unknown[]): string {
  if (parents.includes(value)) return '(circular)';
  const contents = contentsOf(value, PREVIEW_ENTRIES);
  if (!contents) {
    try {
      return describeLeaf(value, parents.length ? NESTED_TEXT_LENGTH : PREVIEW_LENGTH - 2);
    } catch {
      // A revoked proxy, or a window of another origin.
      return '(unreadable)';
    }
  }
  const { type, isList, size, entries } = contents;
  const parts = (parents.length < PREVIEW_DEPTH ? entries : []).map(([key, item]) => {
    const text = describeValue(item, [...parents, value]);
    return isList ? text : `${shorten(key, PREVIEW_LENGTH)}: ${text}`;
  });
  if (parts.length < size) parts.push('…');
  if (!isList) return `${type && `${type} `}{${parts.join(', ')}}`;
  return `${type || size > 1 ? `${type}(${size}) ` : ''}[${parts.join(', ')}]`;
}

/** One short line for any value, without ever throwing. */
export function preview(value: unknown): string {
  return shorten(describeValue(value, []), PREVIEW_LENGTH);
}
