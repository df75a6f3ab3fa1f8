/* oxlint-disable typescript/no-explicit-any -- Without an event map, any value has to fit. */

declare global {
  /**
   * The events and requests of each sender, by name. A function is a request and its reply. While it
   * is empty, `emit` and `request` accept any name.
   *
   * @example
   * declare global {
   *   interface StruxEventMap {
   *     Catalogue: { viewed: Product; add: (product: Product) => number };
   *   }
   * }
   */
  interface StruxEventMap {}
}

type IfOpen<Open, Mapped> = [keyof StruxEventMap] extends [never] ? Open : Mapped;

type Entry<Source, Key> = Source extends keyof StruxEventMap
  ? Key extends keyof StruxEventMap[Source]
    ? StruxEventMap[Source][Key]
    : never
  : never;

type IsRequest<Value> = 0 extends 1 & Value
  ? false
  : [Value] extends [(...args: any[]) => unknown]
    ? true
    : false;

type KeysWhere<Source, Wanted extends boolean> = Source extends keyof StruxEventMap
  ? {
      [Key in keyof StruxEventMap[Source]]-?: IsRequest<Entry<Source, Key>> extends Wanted
        ? Key
        : never;
    }[keyof StruxEventMap[Source]] &
      string
  : never;

/** What a sender passes: a request's parameter, or the event's own type. */
type Sent<Value> =
  IsRequest<Value> extends false
    ? Value
    : Value extends (...args: infer Args) => unknown
      ? Args extends []
        ? void
        : Args[0]
      : never;

/** A payload may be left out if it is `void`, or if the `true` that then arrives fits. */
type IsOptional<Payload> = [Payload] extends [void]
  ? true
  : [true, Payload] extends [Payload, true]
    ? true
    : false;

/** A name in `StruxEventMap`, or any string while that is empty. */
export type Sender = IfOpen<string, Extract<keyof StruxEventMap, string>>;

export type EventKey<Source> = IfOpen<string, KeysWhere<Source, false>>;

export type RequestKey<Source> = IfOpen<string, KeysWhere<Source, true>>;

export type EventArguments<Source, Key> = IfOpen<
  [payload?: unknown],
  IsOptional<Entry<Source, Key>> extends true ? [payload?: true] : [payload: Entry<Source, Key>]
>;

export interface RequestOptions {
  /** How many milliseconds to wait for an answerer and its reply together. Defaults to 30,000. */
  readonly timeout?: number | undefined;
  /** Rejects with the signal's reason when aborted. A request that was taken may still finish. */
  readonly signal?: AbortSignal | undefined;
}

export type RequestArguments<Source, Key> = IfOpen<
  [payload?: unknown, options?: RequestOptions],
  IsOptional<Sent<Entry<Source, Key>>> extends true
    ? [payload?: true, options?: RequestOptions]
    : [payload: Sent<Entry<Source, Key>>, options?: RequestOptions]
>;

export type Reply<Source, Key> = IfOpen<
  any,
  Entry<Source, Key> extends (...args: any[]) => infer Result ? Awaited<Result> : never
>;

/** The payloads of a sender's events and requests, as observers get them. */
export type Payloads<Source> = Source extends keyof StruxEventMap
  ? {
      [Key in keyof StruxEventMap[Source]]: [Sent<Entry<Source, Key>>] extends [void]
        ? true
        : Sent<Entry<Source, Key>>;
    }
  : unknown;
