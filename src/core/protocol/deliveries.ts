/** What goes through the queue, and what listeners are told of it. */
import type { Member, Rule } from './members.js';
import type { Cause, Intent, Slice, Slices } from './state.js';

export type RequestCode = 'unanswered' | 'timeout' | 'failed' | 'too-many' | 'disconnected';

export type RequestStatus = 'new' | 'waiting' | 'taken' | 'answered' | 'failed' | 'dropped';

/**
 * Protocol 2. A request that has yet to settle. The copy that made it keeps its promise, timer and
 * limit, so that the engine needs none of that code. A call that does not fit its status does nothing.
 */
export interface PendingRequest {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  readonly status: RequestStatus;
  /** The change that the code which asked was reacting to. */
  readonly cause: Cause | undefined;
  /** The link that it came over, if any. Each has its own limit of waiting requests. */
  readonly via: object | undefined;
  /** Once it has failed, what it rejected with. */
  readonly error: unknown;
  /** It is another end's, and may not be taken until that end has granted it. */
  readonly needsGrant?: boolean | undefined;
  /** Asks for that grant, since there is a taker. It is offered again once it has it. */
  claim?(): void;
  /** Whether it has asked, and waits for nothing but the grant. */
  readonly isClaimed?: boolean | undefined;
  /** Nobody has taken it. A new request goes into `requests`. */
  wait(): void;
  /** Settles it with what `answer` returns or throws. Without one, the taker has to settle it. */
  take(answer?: () => unknown): void;
  /** Its taker has not run it after all, so it is offered again. */
  giveBack(): void;
  resolve(reply: unknown): void;
  /** @param explanation Follows the request's name in the error, in place of the code's own words. */
  fail(code: RequestCode, cause?: unknown, explanation?: string): void;
  /** It is never handed over, and never settles. */
  drop(): void;
}

export interface Change extends Cause {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  /** The store right after the change. Reading it builds it, so read it before `'settled'` ends. */
  readonly appState: Slices;
  /** True if the loop guard keeps this change from its observers. */
  readonly stopped: boolean;
  /** Set when this is no new state, but this one member catching up. */
  readonly catchUp: Member | undefined;
  /** Protocol 2. Set when this is the slice being dropped by `clear`. Its `state` is then empty. */
  readonly isClear?: boolean | undefined;
  /** Protocol 2. As its publisher's `Intent` has them. */
  readonly isUnsaved?: Intent['isUnsaved'];
  readonly via?: Intent['via'];
}

/**
 * Protocol 2. An event or a request, which travels like a change and is never stored. Its `state` is
 * `{ [key]: payload }`. A waiting request is handed over as another message, which has `isHandOver`.
 */
export interface Message extends Change {
  readonly key: string;
  readonly payload: unknown;
  readonly request: PendingRequest | undefined;
  readonly isHandOver: boolean;
}

/** Protocol 3. An event, or a request as ordinary rules hear it, that was sent a moment ago. */
export interface RecentEvent extends Pick<Message, 'source' | 'key' | 'payload' | 'cause'> {
  /** The event's place in the `count` of the log. */
  readonly number: number;
}

/** Protocol 3. The events since the last microtask, for the components that are mounting. */
export interface EventLog {
  /** How many events have been logged. Nothing is logged while this is 0, before the first mark. */
  count: number;
  /** `lost` is the number of the source's latest event that had to make room. */
  readonly bySource: Map<string, { readonly events: RecentEvent[]; lost: number }>;
}

/**
 * Listeners are called from the delivery queue, so in order and never re-entrantly. They ignore
 * types that they do not know.
 */
export type RuntimeEvent =
  /** A change is about to be delivered. */
  | [type: 'change', change: Change]
  /** Protocol 2. So is a message. The events that follow have it in place of a change. */
  | [type: 'message', message: Message]
  /** Protocol 3. So is an earlier message, to one member that was mounting when it was sent. */
  | [type: 'replay', message: Message]
  /** Protocol 2. A rule with `into` has a value for its observer. */
  | [type: 'filled', change: Change, member: Member, rule: Rule]
  /** Protocol 2. A request has come to this status, though by now it may have another. */
  | [type: 'request', request: PendingRequest, status: RequestStatus]
  /** Protocol 2. No observer has taken a request, so a link may. `isNew` while it is being heard. */
  | [type: 'untaken', request: PendingRequest, isNew: boolean]
  /** Protocol 2. A name is cleared. If it had a slice, a change with `isClear` and `'forget'` follow. */
  | [type: 'clear', name: string, keepsSaved: boolean]
  /** Protocol 2. A validator has refused its key. */
  | [type: 'refused', change: Change, member: Member, rule: Rule]
  /** A validator (of `rule`) or a handler threw. */
  | [type: 'error', change: Change, member: Member, error: unknown, rule?: Rule | undefined]
  /** Those of `rules` that name the source have been checked. If there is a `diff`, its handler is called next. */
  | [type: 'turn', change: Change, member: Member, rules: readonly Rule[], diff: Slice | undefined]
  /** A change has reached all of its observers. */
  | [type: 'settled', change: Change]
  /** Protocol 2. An async handler has rejected, some time after its change settled. */
  | [type: 'rejected', change: Change, member: Member, error: unknown]
  /** A slice was dropped. */
  | [type: 'forget', name: string];

export type Listener = (event: RuntimeEvent) => void;
