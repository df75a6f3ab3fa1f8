/* oxlint-disable typescript/no-explicit-any -- Without an event map, any value has to fit. */

import type { ContractEntries } from './contract-types.js';

declare global {
  /**
   * The events and requests of each sender, by name. A function is a request and its reply. While the
   * map is empty, `emit` and `request` accept any name. A `void` or optional payload may be left out, and
   * then arrives as `true`.
   *
   * @example
   * declare global {
   *   interface StruxEventMap {
   *     Catalogue: { viewed: Product; add: (product: Product) => number };
   *   }
   * }
   */
  interface StruxEventMap extends ContractEntries<'events'> {}
}

/** `Open` while `StruxEventMap` is empty, and else `Mapped`. */
export type IfNoEvents<Open, Mapped> = [keyof StruxEventMap] extends [never] ? Open : Mapped;

type IsAny<Value> = 0 extends 1 & Value ? true : false;

type AnyFunction = (...args: any[]) => unknown;

type EventsOf<Source> = Source extends keyof StruxEventMap ? StruxEventMap[Source] : never;

/** The function that an entry is, or `never` for an event. */
type AsRequest<Entry> =
  IsAny<Entry> extends true
    ? never
    : [Exclude<Entry, undefined>] extends [AnyFunction]
      ? Extract<Entry, AnyFunction>
      : never;

/** An event's entry as a parameter list, which is what a request has. */
type EventParameters<Events, Key extends keyof Events> =
  Pick<Events, Key> extends Required<Pick<Events, Key>>
    ? [payload: Events[Key]]
    : [payload?: Events[Key]];

type DeclaredParameters<Events, Key> = Key extends keyof Events
  ? [AsRequest<Events[Key]>] extends [never]
    ? EventParameters<Events, Key>
    : Parameters<AsRequest<Events[Key]>>
  : never;

/**
 * What a sender may pass for a parameter list, where `[]` leaves the payload out.
 *
 * An `undefined` that is passed arrives as it is, so it cannot stand in for no payload: a handler's
 * `if (diff.closed)` would miss it.
 */
type Sendable<List extends unknown[]> = List extends []
  ? [] | [payload: true]
  : List extends [unknown, unknown, ...unknown[]]
    ? [payload: never]
    : unknown extends List[0]
      ? [] | [payload: List[0]]
      : [List[0]] extends [true | void]
        ? [] | [payload: true]
        : [] extends List
          ? [] | [payload: List[0]]
          : void extends List[0]
            ? [] | [payload: Exclude<List[0], void>]
            : [payload: List[0]];

type Sent<Source, Key> = Sendable<DeclaredParameters<EventsOf<Source>, Key>>;

type Arriving<List> = List extends [infer Payload] ? Payload : true;

/** What observers get for an event or a request: `true` where the sender left the payload out. */
export type Payload<Source, Key> = Arriving<Sent<Source, Key>>;

/** A name in `StruxEventMap`, or any string while that is empty. */
export type Sender = IfNoEvents<string, Extract<keyof StruxEventMap, string>>;

type DeclareThisNameInStruxEventMap = Sender & { readonly undeclared: never };

/** Like `SourceHint`, for a sender. */
export type SenderHint = IfNoEvents<never, DeclareThisNameInStruxEventMap>;

/** The keys that are functions: a sender's requests, or an observer's methods. */
export type FunctionKey<Entries> = keyof {
  [Key in keyof Entries as [AsRequest<Entries[Key]>] extends [never] ? never : Key]: unknown;
};

export type RequestKey<Source> = IfNoEvents<string, Extract<FunctionKey<EventsOf<Source>>, string>>;

export type EventKey<Source> = IfNoEvents<
  string,
  Exclude<Extract<keyof EventsOf<Source>, string>, RequestKey<Source>>
>;

type DeclareThisEventOrUseRequest = '' & { readonly undeclared: never };
type DeclareThisRequestOrUseEmit = '' & { readonly unrequested: never };

/** Like `SourceHint`, for the key of `emit` and of `request`. */
export type EventHint = IfNoEvents<never, DeclareThisEventOrUseRequest>;
export type RequestHint = IfNoEvents<never, DeclareThisRequestOrUseEmit>;

export type EventArguments<Source, Key> = IfNoEvents<[payload?: unknown], Sent<Source, Key>>;

export interface RequestOptions {
  /** How many milliseconds to wait for an answerer and its reply together. Defaults to 30,000. */
  readonly timeout?: number | undefined;
  /** Rejects with the signal's reason when aborted. A request that was taken may still finish. */
  readonly signal?: AbortSignal | undefined;
}

type WithOptions<List> = List extends [infer Payload]
  ? [payload: Payload, options?: RequestOptions]
  : [];

export type RequestArguments<Source, Key> = IfNoEvents<
  [payload?: unknown, options?: RequestOptions],
  WithOptions<Sent<Source, Key>>
>;

export type Reply<Source, Key> = IfNoEvents<
  any,
  Awaited<ReturnType<AsRequest<EventsOf<Source>[Key & keyof EventsOf<Source>]>>>
>;
