/**
 * What the two ends of a link post to each other; docs/links.md describes it. Releases add to it
 * and never change or remove what is here.
 *
 * Messages are arrays: they clone faster than objects, and have no `type` or `name` that the
 * page's own listeners could mistake for theirs.
 */
import { isObject } from '../core/checks.js';
import type { Slice } from '../core/protocol.js';

export const FORMAT = 1;

/** What the loop guard needs to know of a change that has a cause. */
export interface Chain {
  /** The same for all changes that descend from one fresh change. */
  readonly origin: string;
  readonly depth: number;
  /** The linked names among the change's causes, oldest first. */
  readonly sources: readonly string[];
  readonly stopped?: boolean;
}

/** The parts of a change that most changes do without. */
export interface Details {
  /** Keys that the slice no longer has. */
  removed?: string[];
  /** Old values for the rules, where they are not the ones that the slice held. */
  before?: Record<string, unknown>;
  /**
   * Keys whose old value, for the rules, is the new one. `before` cannot say that: WebKit makes two
   * clones of a `Date` or a `Blob` that is in one message twice.
   */
  same?: string[];
  /** Keys that have no old value for the rules, although the slice held one. */
  added?: string[];
  chain?: Chain;
  /** How many ends have passed the change on. */
  relays?: number;
}

type Envelope = [mark: 'strux', format: number];

/** A message of any format, not yet checked. */
export type Enveloped = [...Envelope, ...unknown[]];

export type Message =
  | [...Envelope, type: 'hello' | 'welcome', id: string, receive: readonly string[]]
  | [...Envelope, type: 'bye' | 'knock', id: string]
  | [...Envelope, type: 'doubt', id: string]
  | [...Envelope, type: 'count', name: string, changes: number]
  | [...Envelope, type: 'state', name: string, keys: readonly string[]]
  | [...Envelope, type: 'value', name: string, key: string, value: [unknown] | []]
  | [...Envelope, type: 'change', name: string, values: Slice, details?: Details]
  | [...Envelope, type: 'forget', name: string];

/**
 * Between windows, a message of any type has the ids that its sender has heard from the other end.
 * It is a property of the array, which leaves each type its own trailing items.
 */
export interface Addressed {
  to?: readonly string[];
}

export type Post = (message: Message) => void;

/** An id that no other end, and no earlier load of this one, has used or can guess. */
export function createId(): string {
  // `randomUUID` is missing on pages that are served over plain HTTP.
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

function isString(value: unknown): boolean {
  return typeof value === 'string';
}

function isStrings(value: unknown): boolean {
  // `every` would pass over holes.
  return Array.isArray(value) && value.findIndex((item) => !isString(item)) < 0;
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

function isChain(value: unknown): boolean {
  return (
    isObject(value) &&
    isString(value.origin) &&
    isCount(value.depth) &&
    isStrings(value.sources) &&
    (value.stopped === undefined || typeof value.stopped === 'boolean')
  );
}

const DETAIL_CHECKS = Object.entries({
  removed: isStrings,
  before: isObject,
  same: isStrings,
  added: isStrings,
  chain: isChain,
  relays: isCount,
});

function isDetails(value: unknown): boolean {
  return (
    isObject(value) &&
    DETAIL_CHECKS.every(([field, check]) => value[field] === undefined || check(value[field]))
  );
}

/** Whether `data` comes from a link, of whichever format. */
export function hasEnvelope(data: unknown): data is Enveloped {
  return Array.isArray(data) && data[0] === 'strux' && isCount(data[1]);
}

/** False for a malformed message, and for a type that a later release has added. */
export function isMessage(data: Enveloped): data is Message {
  if (!isString(data[3])) return false;
  switch (data[2]) {
    case 'change':
      return isObject(data[4]) && (data[5] === undefined || isDetails(data[5]));
    case 'hello':
    case 'welcome':
    case 'state':
      return isStrings(data[4]);
    case 'doubt':
      return true;
    case 'count':
      return data[4] === 0 || isCount(data[4]);
    case 'value':
      return isString(data[4]) && Array.isArray(data[5]);
    default:
      return data[2] === 'bye' || data[2] === 'forget' || data[2] === 'knock';
  }
}
