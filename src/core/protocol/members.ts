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

/** A mounted component, hook or plain observer. */
export interface Member {
  name?: string | undefined;
  /** A member without a handler is a state hook, to which only rules with `into` apply. */
  readonly handler?: MemberHandler | undefined;
  /** Protocol 2. Takes the value for a rule that `follows`, which may be the one that it has. */
  follow?(value: unknown): unknown;
  /** Protocol 2. Only `observe` and `select` have it: the function that their caller was given. */
  readonly endSubscription?: (() => void) | undefined;
  /**
   * Protocol 2. Marks a follower that renders what `getShownSlice` gives. Its `follow` is also
   * called, with no value, before any subscriber or handler, one of which may flush a render, and by this order.
   */
  readonly renderOrder?: number | undefined;
  /** Protocol 2. It follows a key for a `Keeper`, so tools do not count it as an observer. */
  readonly isSaver?: boolean | undefined;
  /**
   * Called from the queue when a source in the member's rules is dropped, or has a change that
   * concerns the member and in which no key passes. That is how an `always` rule can tell that its
   * key has left the store.
   */
  readonly onForget?: ((source: string) => void) | undefined;
  /** The instance of a component class. Its `constructor` leads to the class's rules. */
  readonly instance?: { componentTakesState?: unknown } | undefined;
  /** While true, its `catchUp` and `into` rules hear only events, and it answers no request. */
  readonly waiting?: boolean | undefined;
  /** Protocol 2. While true, it has yet to commit what it got on joining, and answers no request. */
  readonly settling?: boolean | undefined;
  /** Protocol 2. Sets its state for the rules with `into`. Without it, the values go into `diff`. */
  fill?(values: Slice): void;
  /** Protocol 2. The same for one key, where that is quicker. */
  fillKey?(key: string, value: unknown): void;
  /** Protocol 2. It leaves `into` to a state hook of its name, and so holds it back while `settling`. */
  readonly yieldsInto?: boolean | undefined;
  /** Protocol 2. Its published keys belong to its name, so `sync` is called at each write. */
  readonly isShared?: boolean | undefined;
  /** Protocol 2. Brings its state in line with its name: with a `clear`, and if shared the slice. */
  sync?(): void;
  /** Protocol 2. Its whole initial state, once that is known. */
  readonly initialState?: Slice | undefined;
  /**
   * Protocol 3. The `rules` of the preview that the member has started from. Catching up sets only
   * what has changed since. The engine deletes each key that it sets.
   */
  readonly prefilled?: IntoPreview['rules'] | undefined;
  /**
   * Protocol 3. What `markEvents` returned as the member began to mount. When the member joins and is
   * not `waiting`, the engine brings it the events that were sent since, and empties this field.
   */
  eventMark?: number | undefined;
  /** The part of the initial state that the member may publish, once that is known. */
  initial?: Slice | undefined;
  /** What the member last published, if it has. */
  published?: Slice | undefined;
}

/** What the runtime knows of a member that has joined. */
export interface MemberRecord {
  /** The rules in force for it. The array is replaced when they change. */
  readonly rules: readonly Rule[];
  /** Protocol 2. Those of them that name `source`. */
  rulesFor(source: string): readonly Rule[];
  /** Protocol 2. Whether a rule is left out because the member is `settling`. */
  readonly isHoldingBack: boolean;
}

/** Whom a rule is for: a class and its subclasses, every member of a name, or one member. */
export type Owner = ComponentClass | string | Member;

export interface Rule {
  readonly owner: Owner;
  /** `JSON.stringify([source, key])`. */
  readonly id: string;
  readonly source: string;
  readonly key: string;
  readonly always: boolean;
  readonly validator: true | ((now: unknown, before: unknown) => unknown);
  readonly catchUp: boolean;
  /**
   * Protocol 2. The rule follows the key's value in the store, whoever's old values say otherwise,
   * and also when the slice is dropped. It goes to the member's `follow`, and not to its handler.
   */
  readonly follows?: boolean | undefined;
  /** Protocol 2. The rule follows the key's value in the store into this key of the observer. */
  readonly into?: string | undefined;
  readonly map?: ((value: unknown) => unknown) | undefined;
  /** With `into`, what stands for the rule in `memories`, in place of its `id`. */
  readonly intoId?: string | undefined;
  /** Protocol 2. The rule takes requests, and hears nothing else. */
  readonly answers?: boolean | undefined;
}

/** Protocol 3. What the `into` rules of a member would set if the member joined now. */
export interface IntoPreview {
  readonly values: Slice;
  /** For each key of `values`, the rules that go into that key. */
  readonly rules: Map<string, Set<Rule>>;
}

/** The part of `localStorage` that `persist` needs. */
export interface TextStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

/** Protocol 2. One live call of `persist`. Its keys are shared by every instance of its name. */
export interface Keeper {
  readonly keys: readonly string[];
  /** The browser's own go by these names, also if the caller has passed the object. */
  readonly storage: 'local' | 'session' | TextStorage;
  readonly prefix: string | undefined;
  /** False while storage fails, or holds data that it must not touch. Nothing tells when it changes. */
  readonly isSaving: boolean;
  /** The values that it has read or saved. An instance takes those that the slice lacks. */
  readonly saved: Slice;
  /** Called at once by `clear`, before any instance returns to its initial state. It never throws. */
  onClear(keepsSaved: boolean): void;
  /** Called when an instance of protocol 1 joins under its name. */
  onOldInstance(): void;
  /** Writes what is pending, and ends the call. */
  stop(): void;
  /** Ends the call without touching storage. */
  abandon(): void;
}
