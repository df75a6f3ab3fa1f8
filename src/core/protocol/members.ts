/** Who takes part on a page, and by which rules. */
import type { Slice, Slices } from './state.js';

export type MemberHandler = (appState: Slices, source: string, diff: Slice) => unknown;

export interface ComponentClass {
  readonly name: string;
  readonly displayName?: string | undefined;
  readonly struxName?: string | undefined;
  readonly struxKeys?: readonly string[] | undefined;
  readonly struxPublishInitial?: boolean | undefined;
  readonly struxShared?: boolean | undefined;
}

/** A mounted component, a hook or a plain observer. `kindOf` tells which, by the fields that are set. */
export interface Member {
  readonly name?: string | undefined;
  /** A member without a handler is a state hook, to which only rules with `into` apply. */
  readonly handler?: MemberHandler | undefined;
  /** The instance of a component class. Its `constructor` leads to the class's rules. */
  readonly instance?: { componentTakesState?: unknown } | undefined;
  /** While this is true, the member does not catch up, gets no state by `into`, and answers no request. */
  readonly waiting?: boolean | undefined;
  /** The part of the initial state that the member may publish, once that is known. */
  readonly initial?: Slice | undefined;
  /** The values that the member last published, if any. */
  readonly published?: Slice | undefined;
  /**
   * Only a value hook has this method. The engine calls it when a source is dropped, or has a change in
   * which no key passes. That is how the hook of 2.0.0 can tell that its key has left the store.
   */
  readonly onForget?: ((source: string) => void) | undefined;

  // Protocol 2 adds these.

  /** Takes the value for a rule that `follows`. The value may be the same as last time. */
  follow?(value: unknown): unknown;
  /** Marks a follower that is told at the write and with no value, before any handler. Lower numbers come first. */
  readonly renderOrder?: number | undefined;
  /** Marks a follower of `persist`, which the tools do not count as an observer. */
  readonly isSaver?: boolean | undefined;
  /** For `observe`, `exposeMethods` and `select`: the function that their caller was given to stop. */
  readonly endSubscription?: (() => void) | undefined;
  /** While this is true, the member has yet to commit what it caught up on, and answers no request. */
  readonly settling?: boolean | undefined;
  /** Sets the member's state for the rules with `into`. A member without `fill` gets the values in `diff`. */
  fill?(values: Slice): void;
  /** Like `fill`, for one key. */
  fillKey?(key: string, value: unknown): void;
  /**
   * True for `useTakesState`. A state hook with the same name takes the `into` values, so those rules
   * are held back while the member is `settling`, until that hook has joined.
   */
  readonly yieldsInto?: boolean | undefined;
  /** Whether the member's published keys belong to its name. The engine then calls `sync` at each write. */
  readonly isShared?: boolean | undefined;
  /** Brings the member's state in line with its name: with a `clear`, and with the shared values. */
  sync?(): void;
  /** The member's whole initial state, once that is known. */
  readonly initialState?: Slice | undefined;

  // Protocol 3 adds the rest.

  /**
   * The `rules` of the preview that the member has started from. Catching up sets only what has changed
   * since. The engine deletes each key that it sets.
   */
  readonly prefilled?: IntoPreview['rules'] | undefined;
  /**
   * What `markEvents` returned as the member began to mount. When the member joins and is not `waiting`,
   * the engine brings it the events that were sent since, and empties this field.
   */
  eventMark?: number | undefined;
  /** The object that `exposeMethods` or a methods hook was given. A class's methods are its `instance`'s. */
  readonly methods?: object | undefined;
  /** Runs each call of one of the member's methods, if its framework needs more than `method(argument)`. */
  readonly aroundMethod?: AroundMethod | undefined;
  /** While this is true, no rule applies to the member, but no method of it is reported as missing. */
  readonly isPaused?: boolean | undefined;
}

export type AroundMethod = (method: (argument: unknown) => unknown, argument: unknown) => unknown;

/** What the runtime knows of a member that has joined. */
export interface MemberRecord {
  /** The rules in force for the member. The array is replaced when the rules change. */
  readonly rules: readonly ParsedRule[];
  /** Protocol 2. The member's rules for one source. */
  rulesFor(source: string): readonly ParsedRule[];
  /** Protocol 2. Whether a rule is left out because the member is `settling`. */
  readonly isHoldingBack: boolean;
}

/** Whom a rule is for: a class and its subclasses, every member of a name, or one member. */
export type Owner = ComponentClass | string | Member;

export interface ParsedRule {
  readonly owner: Owner;
  /** `JSON.stringify([source, key])`. */
  readonly id: string;
  readonly source: string;
  readonly key: string;
  readonly always: boolean;
  readonly validator: true | ((now: unknown, before: unknown) => unknown);
  readonly catchUp: boolean;
  /**
   * Protocol 2. The rule follows the key's value in the store, whatever the publisher's old values
   * were, and also when the slice is dropped. The value goes to the member's `follow`.
   */
  readonly follows?: boolean | undefined;
  /** Protocol 2. The rule follows the key's value in the store into this key of the observer. */
  readonly into?: string | undefined;
  readonly map?: ((value: unknown) => unknown) | undefined;
  /** With `into`, what stands for the rule in `memories`, in place of its `id`. */
  readonly intoId?: string | undefined;
  /** Protocol 2. The rule takes requests, and hears nothing else. */
  readonly answers?: boolean | undefined;
  /** Protocol 3. The observer's method that the rule calls, in place of the handler. */
  readonly method?: string | undefined;
  /** With `method`, what stands for the rule in `memories`, in place of its `id`. */
  readonly methodId?: string | undefined;
  /** Protocol 3. The list that the rule is part of. Its parts have one `id`, and are in force together. */
  readonly list?: readonly ParsedRule[] | undefined;
}

/** Protocol 3. The fields of a rule that say when its key passes, and where the value goes. */
export type Condition = Omit<ParsedRule, 'owner' | 'id' | 'source' | 'key' | 'intoId' | 'methodId'>;

/** Protocol 3. What the `into` rules of a member would set if the member joined now. */
export interface IntoPreview {
  readonly values: Slice;
  /** For each key of `values`, the rules that go into that key. */
  readonly rules: Map<string, Set<ParsedRule>>;
}

/** The part of `localStorage` that `persist` needs. */
export interface TextStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

/** Protocol 2. One live call of `persist`. Its keys are shared by every instance of its name. */
export interface PersistCall {
  readonly keys: readonly string[];
  /** The browser's own storages go by these names, also if the caller has passed the object. */
  readonly storage: 'local' | 'session' | TextStorage;
  readonly prefix: string | undefined;
  /** False while the storage fails, or holds data that must not be touched. No event tells of a change. */
  readonly isSaving: boolean;
  /** The values that the call has read or saved. An instance takes those that the slice lacks. */
  readonly saved: Slice;
  /** `clear` calls this before any instance returns to its initial state. The method never throws. */
  onClear(keepsSaved: boolean): void;
  /** Called when an instance of protocol 1 joins under the saved name. */
  onOldInstance(): void;
  /** Writes what is pending, and ends the call. */
  stop(): void;
  /** Ends the call without touching storage. */
  abandon(): void;
}
