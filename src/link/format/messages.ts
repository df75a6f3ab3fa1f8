/**
 * The messages that the two ends of a link post, as docs/maintaining/link-format.md describes them. A
 * release may add to this format, but never changes or removes any of it.
 *
 * Messages are arrays: they clone faster than objects, and have no `type` or `name` that the page's
 * own listeners could mistake for theirs.
 */
import type { RequestCode, Slice } from '../../core/protocol/index.js';
import { isObject } from '../../core/util/checks.js';

export const FORMAT = 1;

/** What the loop guard needs to know of a change that has a cause. */
export interface Chain {
  /** An id that is shared by all changes that descend from one change without a cause. */
  readonly origin: string;
  readonly depth: number;
  /** The linked names among the change's causes, oldest first. */
  readonly sources: readonly string[];
  readonly stopped?: boolean;
}

/** Where a change, an event, a request or a clear has come from. */
export interface Route {
  chain?: Chain;
  /** How many ends have relayed the message. */
  relays?: number;
}

/** The optional parts of a `change` message. Most changes need none. */
export interface Details extends Route {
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
}

export interface RequestDetails extends Route {
  /** The request is not granted: the receiving end may claim the request, but not run it. */
  waits?: boolean;
  /** The request was made earlier, so only `answer` rules see it. */
  late?: boolean;
}

/** The part of a hello or a welcome that describes a link's desk, where requests come in. */
export interface DeskInfo {
  readonly id: string;
  /** The names whose requests the link takes, each with the keys that have an answerer now. */
  readonly answers: ReadonlyArray<readonly [name: string, keys: readonly string[]]>;
}

export interface Failure {
  code: RequestCode;
  /** The message of the error that the answerer threw. */
  message?: string;
  /** The thrown error's `name` and `code`. `isMessage` lets malformed ones pass, to be ignored later. */
  name?: unknown;
  errorCode?: unknown;
  /** The ending of the rejection's message, if the handler was not at fault. */
  explanation?: string;
}

type Envelope = [mark: 'strux', format: number];

/** A message of any format, not yet checked. */
export type Enveloped = [...Envelope, ...unknown[]];

/** An `id` of 0 marks a request that is only to be heard. */
export type RequestMessage = [
  ...Envelope,
  type: 'request',
  desk: string,
  line: string,
  id: number,
  name: string,
  key: string,
  payload: unknown,
  details?: RequestDetails,
];

/** The messages that carry one value of a user's, other than state. */
export type PayloadMessage =
  | [...Envelope, type: 'event', name: string, key: string, payload: unknown, route?: Route]
  | RequestMessage
  | [...Envelope, type: 'reply', line: string, id: number, reply: unknown];

/** The index of the user's value in each type of `PayloadMessage`. */
export const VALUE_INDEX = { event: 5, request: 8, reply: 5 } as const;

/** An item typed `unknown` came with a later release, and is ignored if it is malformed. */
export type Message =
  | [...Envelope, type: 'hello' | 'welcome', id: string, receive: readonly string[], desk?: unknown]
  | [...Envelope, type: 'bye', id: string, ended?: unknown]
  | [...Envelope, type: 'knock', id: string]
  | [...Envelope, type: 'doubt', id: string]
  | [...Envelope, type: 'count', name: string, changes: number]
  | [...Envelope, type: 'state', name: string, keys: readonly string[]]
  | [...Envelope, type: 'value', name: string, key: string, value: [unknown] | []]
  | [...Envelope, type: 'change', name: string, values: Slice, details?: Details]
  | [...Envelope, type: 'forget', name: string, clearing?: unknown]
  | PayloadMessage
  | [...Envelope, type: 'notice', about: string, items: readonly unknown[]]
  | [...Envelope, type: 'claim' | 'grant' | 'decline' | 'withdraw', line: string, id: number]
  | [...Envelope, type: 'failure', line: string, id: number, failure: Failure];

/**
 * Between windows, `to` lists the ids that the sender has heard from the other end, as proof of who is
 * posting. `to` is a property of the array, so that each type of message can still gain items.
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

function isName(value: unknown): boolean {
  return isString(value) && value !== '';
}

function isBoolean(value: unknown): boolean {
  return typeof value === 'boolean';
}

export function isStrings(value: unknown): value is string[] {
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
    (value.stopped === undefined || isBoolean(value.stopped))
  );
}

/** Makes the check of an object that may be left out, and whose fields are all optional. */
function optionalFields(checks: Record<string, (value: unknown) => boolean>) {
  const entries = Object.entries(checks);
  return (value: unknown): boolean =>
    value === undefined ||
    (isObject(value) &&
      entries.every(([field, check]) => value[field] === undefined || check(value[field])));
}

const ROUTE_CHECKS = { chain: isChain, relays: isCount };
const isRoute = optionalFields(ROUTE_CHECKS);
const isRequestDetails = optionalFields({ ...ROUTE_CHECKS, waits: isBoolean, late: isBoolean });
const hasFailureTexts = optionalFields({ message: isString, explanation: isString });
const isDetails = optionalFields({
  ...ROUTE_CHECKS,
  removed: isStrings,
  before: isObject,
  same: isStrings,
  added: isStrings,
});

/** Only the asking end keeps time, so `'timeout'` never crosses. */
const FAILURE_CODES: readonly unknown[] = ['failed', 'unanswered', 'too-many', 'disconnected'];

function isFailure(value: unknown): boolean {
  return isObject(value) && FAILURE_CODES.includes(value.code) && hasFailureTexts(value);
}

function isAnswer(value: unknown): boolean {
  return Array.isArray(value) && isString(value[0]) && isStrings(value[1]);
}

export function isDeskInfo(value: unknown): value is DeskInfo {
  return (
    isObject(value) &&
    isString(value.id) &&
    Array.isArray(value.answers) &&
    value.answers.findIndex((answer) => !isAnswer(answer)) < 0
  );
}

/** The item that makes a `forget` a clear. With `keepsSaved`, the receiving end keeps its saved data. */
type Clearing = Route & { readonly keepsSaved?: unknown };

/** Whether the item after a `forget`'s name makes it a clear. */
export function isClearing(value: unknown): value is Clearing {
  return isObject(value) && value.clear === true;
}

function isRequest(data: Enveloped): boolean {
  return (
    isString(data[4]) &&
    (data[5] === 0 || isCount(data[5])) &&
    isString(data[6]) &&
    isName(data[7]) &&
    data.length > VALUE_INDEX.request &&
    isRequestDetails(data[9])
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
      return isObject(data[4]) && isDetails(data[5]);
    case 'hello':
    case 'welcome':
    case 'state':
      return isStrings(data[4]);
    case 'bye':
    case 'knock':
    case 'doubt':
      return true;
    case 'count':
      return data[4] === 0 || isCount(data[4]);
    case 'value':
      return isString(data[4]) && Array.isArray(data[5]);
    case 'forget':
      return !isClearing(data[4]) || isRoute(data[4]);
    case 'event':
      return isName(data[4]) && data.length > VALUE_INDEX.event && isRoute(data[6]);
    case 'request':
      return isRequest(data);
    case 'reply':
      return isCount(data[4]) && data.length > VALUE_INDEX.reply;
    case 'failure':
      return isCount(data[4]) && isFailure(data[5]);
    case 'claim':
    case 'grant':
    case 'decline':
    case 'withdraw':
      return isCount(data[4]);
    case 'notice':
      return Array.isArray(data[4]);
    default:
      return false;
  }
}

/** The message that a notice announces, with `undefined` for its value. */
export function noticed(about: string, items: readonly unknown[]): Message | undefined {
  if (!Object.hasOwn(VALUE_INDEX, about)) return undefined;
  if (items.length + 3 !== VALUE_INDEX[about as PayloadMessage[2]]) return undefined;
  const data: Enveloped = ['strux', FORMAT, about, ...items, undefined];
  return isMessage(data) ? data : undefined;
}
