/** What goes through the queue, and what listeners are told. */
import type { Member, ParsedRule } from './members.js';
import type { Cause, PublishDetails, Slice, Slices } from './state.js';

export type RequestCode = 'unanswered' | 'timeout' | 'failed' | 'too-many' | 'disconnected';

export type RequestStatus = 'new' | 'waiting' | 'taken' | 'answered' | 'failed' | 'dropped';

/**
 * Protocol 2. A request that has yet to settle. The copy that made the request keeps its promise, timer
 * and limit, so the engine needs none of that code. A call that does not fit the status does nothing.
 */
export interface PendingRequest {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  readonly status: RequestStatus;
  /** The change that the code which asked was reacting to. */
  readonly cause: Cause | undefined;
  /** The link that the request came over, if any. Each link has its own limit of waiting requests. */
  readonly via: object | undefined;
  /** What a failed request has rejected with. */
  readonly error: unknown;
  /** True for another end's request, which may not be taken until that end has granted it. */
  readonly needsGrant?: boolean | undefined;
  /** Asks for that grant, since an observer would take the request. The grant offers it again. */
  claim?(): void;
  /** Whether the request is claimed, and waits for nothing but the grant. */
  readonly isClaimed?: boolean | undefined;
  /** Puts a new request that nobody has taken into `requests`. */
  wait(): void;
  /**
   * Settles the request with what `answer` returns or throws. Without `answer`, the taker settles it.
   *
   * @param answerer Protocol 3. Names the method in an error, as in "Cart's method add".
   */
  take(answer?: () => unknown, answerer?: string): void;
  /** Offers the request again, since its taker has not run it after all. */
  giveBack(): void;
  resolve(reply: unknown): void;
  /** @param explanation Follows the request's name in the error, in place of the code's own words. */
  fail(code: RequestCode, cause?: unknown, explanation?: string): void;
  /** Ends the request. It is then never handed over, and its promise never settles. */
  drop(): void;
}

export interface Change extends Cause {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  /** The store right after the change. The root is built on demand, so read it before `'settled'` ends. */
  readonly appState: Slices;
  /** True if the loop guard keeps this change from its observers. */
  readonly stopped: boolean;
  /** Set when this is no new state, but this one member catching up. */
  readonly catchUp: Member | undefined;
  /** Protocol 2. Set when this is the slice being dropped by `clear`. `state` is then empty. */
  readonly isClear?: boolean | undefined;
  /** Protocol 2. These two fields come from the publisher's details. */
  readonly isUnsaved?: PublishDetails['isUnsaved'];
  readonly via?: PublishDetails['via'];
}

/**
 * Protocol 2. An event or a request, which travels like a change and is never stored. `state` is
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

/** Protocol 3. The events of the last two microtasks, for the components that are mounting. */
export interface EventLog {
  /** How many events have been logged. Nothing is logged while this is 0, before the first mark. */
  count: number;
  /** `lost` is the number of the source's latest event that had to make room. */
  readonly bySource: Map<string, { readonly events: RecentEvent[]; lost: number }>;
}

/**
 * Listeners are called from the delivery queue, so in order and never re-entrantly. A listener ignores
 * types that it does not know.
 */
export type RuntimeEvent =
  /** A change is about to be delivered. */
  | [type: 'change', change: Change]
  /** Protocol 2. A message is about to be delivered. The events that follow have it in place of a change. */
  | [type: 'message', message: Message]
  /** Protocol 3. An earlier message is about to be delivered to one member, which has just mounted. */
  | [type: 'replay', message: Message]
  /** Protocol 2. A rule with `into` has a value for its observer. */
  | [type: 'filled', change: Change, member: Member, rule: ParsedRule]
  /** Protocol 3. A rule with `method` has passed. The method is called after the `'turn'` that follows. */
  | [type: 'called', change: Change, member: Member, rule: ParsedRule]
  /** Protocol 2. A request has come to this status, though by now it may have another. */
  | [type: 'request', request: PendingRequest, status: RequestStatus]
  /** Protocol 2. No observer has taken a request, so a link may. `isNew` while it is being heard. */
  | [type: 'untaken', request: PendingRequest, isNew: boolean]
  /** Protocol 2. A name is cleared. If the name had a slice, a change with `isClear` and `'forget'` follow. */
  | [type: 'clear', name: string, keepsSaved: boolean]
  /** Protocol 2. A validator has refused its key. */
  | [type: 'refused', change: Change, member: Member, rule: ParsedRule]
  /** The validator or `map` of `rule` threw, or else the member's `method`, or else its handler. */
  | [
      type: 'error',
      change: Change,
      member: Member,
      error: unknown,
      rule?: ParsedRule | undefined,
      method?: string | undefined,
    ]
  /** Those of `rules` that name the source have been checked. With a `diff`, the handler is called next. */
  | [
      type: 'turn',
      change: Change,
      member: Member,
      rules: readonly ParsedRule[],
      diff: Slice | undefined,
    ]
  /** A change has reached all of its observers. */
  | [type: 'settled', change: Change]
  /** Protocol 2. An async handler or `method` has rejected, some time after its change settled. */
  | [type: 'rejected', change: Change, member: Member, error: unknown, method?: string | undefined]
  /** A slice was dropped. */
  | [type: 'forget', name: string];

export type Listener = (event: RuntimeEvent) => void;
