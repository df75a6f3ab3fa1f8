/* oxlint-disable typescript/no-explicit-any -- Without a state map, any value has to fit. */

import type { ContractEntries } from './contract-types.js';
import type { IfNoEvents, Payload, RequestKey } from './event-types.js';

declare global {
  /**
   * The state of each source, by name. While this map is empty, any name and key is accepted. Once
   * the map has an entry, rules, `publish`, handlers and hooks are checked against it.
   *
   * @example
   * declare global {
   *   interface StruxStateMap {
   *     Cart: { count: number };
   *   }
   * }
   */
  interface StruxStateMap extends ContractEntries<'state'> {}
}

/** `Open` while `StruxStateMap` is empty, and else `Mapped`. */
export type IfNoStates<Open, Mapped> = [keyof StruxStateMap] extends [never] ? Open : Mapped;

type States = IfNoStates<Record<string, Record<string, any>>, StruxStateMap>;

/** A name in `StruxStateMap`, or any string while that is empty. */
export type SourceName = Extract<keyof States, string>;

/** No value has this type. It is a kind of `SourceName`, so a parameter that adds it stays the same. */
type DeclareThisNameInStruxStateMap = SourceName & { readonly undeclared: never };

/** Add this to a name's parameter, so that the error for an undeclared name says what to do. */
export type SourceHint = IfNoStates<never, DeclareThisNameInStruxStateMap>;

/** The state that a source publishes. */
export type StateOf<Source extends SourceName> = States[Source];

/** Without events, `BothMaps` is `States` itself, so that generic code can mix `Diff` and `StateOf`. */
type BothMaps = IfNoEvents<States, States & StruxEventMap>;

/** A name that rules can have: one of either map. */
export type HeardName = Extract<keyof BothMaps, string>;

type DeclaredState<Name> = Name extends keyof StruxStateMap ? StruxStateMap[Name] : unknown;

/** What observers can hear of a name: its state, and the payloads of its events and requests. */
export type Heard<Name extends HeardName> = IfNoEvents<
  BothMaps[Name],
  Name extends keyof StruxEventMap
    ? {
        [Key in keyof (DeclaredState<Name> & StruxEventMap[Name])]:
          | (Key extends keyof DeclaredState<Name> ? DeclaredState<Name>[Key] : never)
          | (Key extends keyof StruxEventMap[Name] ? Payload<Name, Key> : never);
      } & IfNoStates<Record<string, any>, unknown>
    : BothMaps[Name]
>;

/** The store's state. A source is missing until it has published. */
export type AppState = [keyof StruxStateMap] extends [never]
  ? Readonly<Record<string, any>>
  : { readonly [Source in SourceName]?: Readonly<StateOf<Source>> };

/** The new values of the keys that passed an observer's rules. */
export type Diff<Source extends HeardName = HeardName> = Partial<Heard<Source>>;

/** Lets a key pass by returning a truthy value, and no promise. `before` is `undefined` when there was none. */
export type Validator<Value = any> = (now: Value, before: Value | undefined) => unknown;

/**
 * When one key passes: `true` whenever it changes, a validator when it changes and the validator
 * agrees, and a pair with `'always'` on every publish of its source. An object sets the observer's
 * state. A request can also have an `AnswerRule`.
 */
export type Rule<Value = any> = true | Validator<Value> | PairRule<Value> | IntoRule<Value>;

/** An array has a `map` too. Unless `into` rules it out, a rule's `map` gets no parameter type. */
type PairRule<Value> = readonly [mode: 'change' | 'always', test: true | Validator<Value>] & {
  readonly into?: never;
};

/** Keeps a key of the observer's state equal to the published value. Such a rule needs no handler. */
export interface IntoRule<Value = any> {
  /** The observer's reactive property, or else the key of its state. */
  readonly into: string;
  /** Turns the published value into the one to set. */
  readonly map?: ((value: Value) => unknown) | undefined;
  readonly answer?: never;
}

/** Takes requests: all with `true`, or those that a validator lets pass. The handler replies. */
export interface AnswerRule<Value = any> {
  readonly answer: true | ((payload: Value) => unknown);
  readonly into?: never;
  readonly map?: never;
}

/** The rules for the keys of one source. */
type SourceRules<State> = { readonly [Key in keyof State]?: Rule<State[Key]> };

/** The rules for the keys of a source that is in `StruxEventMap`. Only requests can be answered. */
type SenderRules<Values, Requests> = {
  readonly [Key in keyof Values]?:
    Rule<Values[Key]> | (Key extends Requests ? AnswerRule<Values[Key]> : never);
};

/** While `StruxStateMap` is empty, any key that is not declared can have any rule. */
type OpenRules = { readonly [key: string]: Rule | AnswerRule | undefined };

type StateRules<Name extends HeardName> = IfNoStates<OpenRules, SourceRules<BothMaps[Name]>>;

type RulesFor<Name extends HeardName> = IfNoEvents<
  StateRules<Name>,
  Name extends keyof StruxEventMap
    ? IfNoStates<
        SenderRules<{ [Key in keyof StruxEventMap[Name]]: Payload<Name, Key> }, RequestKey<Name>> &
          OpenRules,
        SenderRules<Heard<Name>, RequestKey<Name>>
      >
    : StateRules<Name>
>;

/** Like `HeardName`, but keeps the senders' names apart where `HeardName` is any string. */
export type EveryName = IfNoEvents<
  HeardName,
  IfNoStates<Extract<keyof StruxEventMap, HeardName> | (HeardName & {}), HeardName>
>;

/** What an observer hears: rules by source, then by key. */
export type Rules<Source extends HeardName = EveryName> = {
  readonly [Name in Source]?: RulesFor<Name>;
};

/**
 * The arguments of a delivery. Checking `source` narrows `diff`.
 *
 * @example
 * componentTakesState(...[appState, source, diff]: Delivery) {
 *   if (source === 'Cart') this.count = diff.count ?? 0;
 * }
 */
export type Delivery<Source extends HeardName = HeardName> = {
  [Name in Source]: [appState: AppState, source: Name, diff: Diff<Name>];
}[Source];

/** Receives the store's state right after a change, the source's name, and the keys that passed. */
export type Handler<Source extends HeardName = HeardName> =
  ((...delivery: Delivery<Source>) => unknown) | HandlerWithoutDiff<Source>;

/**
 * TypeScript lets no function omit parameters of a union of tuples, so such handlers are accepted
 * here. The generic twin keeps this type from competing to give the parameters their types.
 */
interface HandlerWithoutDiff<Source> {
  (appState: AppState, source: Source): unknown;
  <_Twin>(appState: AppState, source: Source): unknown;
}

/** The handler for rules on `Source`. Without rules of its own, `wire` may bring it any source. */
export type HandlerFor<Source extends HeardName> = Handler<
  [Source] extends [never] ? HeardName : Source
>;

export interface RuleOptions {
  /**
   * Also deliver the state that the observer missed, when it joins, when it comes back and when
   * these rules are declared. Defaults to `false`.
   */
  readonly catchUp?: boolean | undefined;
}

export interface WireOptions extends RuleOptions {
  /**
   * First takes back the earlier call of `wire` or `observe` that had this id, as when a file is
   * hot-reloaded. Ids are page-wide, so start them with your team's name.
   */
  readonly id?: string | undefined;
}

export interface ObserveOptions extends WireOptions {
  /** The observer's name in errors and devtools. Rules that `wire` gives this name apply too. */
  readonly name?: string | undefined;
  /** Stops observing when aborted. */
  readonly signal?: AbortSignal | undefined;
}

/** What `select` returns: one key of one source. */
export interface Selection<Value> {
  /** The published value, or `undefined` while there is none. */
  get(this: void): Value;
  /**
   * Calls `subscriber` with the value at once, and then whenever it differs (`Object.is`), also
   * after `forget`. If the subscriber throws, that is reported, and the subscription goes on.
   *
   * @returns A function that ends the subscription, which is also its own `unsubscribe`.
   */
  subscribe(
    this: void,
    subscriber: ((value: Value) => unknown) | { readonly next?: (value: Value) => unknown },
  ): (() => void) & { unsubscribe(): void };
  /** For RxJS's `from`. */
  [Symbol.observable](): Selection<Value>;
}
