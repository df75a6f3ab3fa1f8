/**
 * The stored format, as docs/maintaining/stored-format.md describes it. A name has one head, and one
 * item for each saved key. Each lies at an address: a key of the storage. Later releases must read it.
 */
import { isObject } from '../../core/util/checks.js';
import { decode, encode } from './values.js';

export const FORMAT = 1;

/** The most characters in one stored text. */
const MAX_LENGTH = 4_000_000;

/** An item's stamp adds fewer characters than this to its value. */
const MAX_STAMP_LENGTH = 64;

export const MAX_CLOCK = 999_999_999_999_999;

/** Stands for the value of a key that the slice does not have. */
export const ABSENT = Symbol('absent');

/** How `ABSENT` is written. Strux 2.1.0 ignores `removed`, and reads the value `undefined`. */
const ABSENT_PAYLOAD = '{"$":"undefined","removed":true}';

const ID = /^[0-9a-z]{1,32}$/;
const STAMP = /^\[(0|[1-9]\d{0,14}),"([0-9a-z]{1,32})",/;

/** The one record of a name that says which items count. */
export interface Head {
  readonly format: number;
  /** An id that lasts from the first write until a `clear`. Items of another generation are ignored. */
  readonly generation: string;
  readonly version: number;
  /** Every key that may have an item. */
  readonly keys: readonly string[];
}

/** Orders the writes of all tabs. Items that are saved together share one stamp. */
export interface Stamp {
  readonly clock: number;
  readonly writer: string;
}

/** The saved value of one key. */
export interface Item extends Stamp {
  /** The value as text. */
  readonly payload: string;
  readonly value: unknown;
  /** The stamp and the payload, as they are stored. */
  readonly text: string;
}

export function isVersion(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

export function createId(): string {
  const parts = crypto.getRandomValues(new Uint32Array(2));
  return Array.from(parts, (part) => part.toString(36)).join('');
}

export function isOlder(first: Stamp, second: Stamp): boolean {
  return first.clock === second.clock ? first.writer < second.writer : first.clock < second.clock;
}

/** The address of a name's head. Each other address of the name starts with this one and a colon. */
export function headAddress(name: string, prefix = ''): string {
  const escape = (part: string): string => part.replace(/[%:]/g, encodeURIComponent);
  return `strux:${escape(prefix)}:${escape(name)}`;
}

/** The head's address within any storage key of a name, or `''` if the key contains none. */
export function findHeadAddress(storageKey: string): string {
  return /strux:[^:]*:[^:]*/.exec(storageKey)?.[0] ?? '';
}

export function itemAddress(base: string, { generation, version }: Head, key: string): string {
  return `${base}:${generation}:${version}:${key}`;
}

export function asideAddress(base: string, index: number): string {
  return `${base}:unreadable:${index}`;
}

function checkLength(text: string, limit: number): string {
  if (text.length <= limit) return text;
  throw new RangeError(`The text has ${text.length} characters, and the limit is ${limit}.`);
}

export function printHead({ format, generation, version, keys }: Head): string {
  return JSON.stringify({ format, generation, version, keys });
}

/** Reads a head, and throws if the text is none. A newer format's unreadable fields get defaults. */
export function parseHead(text: string): Head {
  const fields: unknown = JSON.parse(checkLength(text, MAX_LENGTH));
  const { format, generation, version, keys } = isObject(fields) ? fields : ({} as Partial<Head>);
  const hasGeneration = typeof generation === 'string' && ID.test(generation);
  const hasKeys = Array.isArray(keys) && keys.every((key) => typeof key === 'string');
  const isWhole = hasGeneration && hasKeys && isVersion(version);
  if (!isVersion(format) || (format === FORMAT && !isWhole)) {
    throw new TypeError('Expected an object with a format, a generation, a version and keys.');
  }
  return {
    format,
    generation: hasGeneration ? generation : '',
    version: isVersion(version) ? version : 1,
    keys: hasKeys ? keys : [],
  };
}

/** Like `parseHead`, but returns `undefined` for missing or unreadable text. */
export function tryParseHead(text: string | null | undefined): Head | undefined {
  try {
    return text ? parseHead(text) : undefined;
  } catch {
    return undefined;
  }
}

/** @throws If the value cannot be saved. */
export function createItem({ clock, writer }: Stamp, value: unknown): Item {
  const limit = MAX_LENGTH - MAX_STAMP_LENGTH;
  const payload =
    value === ABSENT ? ABSENT_PAYLOAD : checkLength(JSON.stringify(encode(value, limit)), limit);
  return { clock, writer, payload, value, text: `[${clock},"${writer}",${payload}]` };
}

/** @throws If the text is no item. */
export function parseItem(text: string): Item {
  const stamp = STAMP.exec(checkLength(text, MAX_LENGTH));
  if (!stamp || !text.endsWith(']')) throw new TypeError('Expected [clock,"writer",value].');
  const payload = text.slice(stamp[0].length, -1);
  const value = payload === ABSENT_PAYLOAD ? ABSENT : decode(JSON.parse(payload));
  return { clock: Number(stamp[1]), writer: stamp[2]!, payload, value, text };
}
