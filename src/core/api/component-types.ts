/* oxlint-disable typescript/no-duplicate-type-constituents -- They are duplicates only while the maps are empty. */

/** The types that the bindings share, for classes and for state hooks. */
import type { IfNoInputs, InputName, InputsOf, ObserverHint } from './input-types.js';
import type { IfNoStates, RuleOptions, SourceHint, SourceName, StateOf } from './types.js';
import type { WireRules } from './wire-types.js';

/** What Strux adds to a component's class. */
export interface StruxStatics {
  /** The name that rules use. Defaults to the class's name, which a bundler may change. */
  struxName?: string | undefined;
  /** The only keys that are published. With `[]` the component never publishes. */
  struxKeys?: readonly string[] | undefined;
  /** Whether the initial state is published at the first mount. Defaults to `false`. */
  struxPublishInitial?: boolean | undefined;
  /**
   * Whether the published keys belong to the name, and not to one instance. They then survive a
   * remount, and all instances agree. Defaults to `false`.
   */
  struxShared?: boolean | undefined;

  /**
   * Says which changes reach `componentTakesState`, for present and future instances of this class
   * and its subclasses. For one source and key, the latest declaration wins. To check the rules
   * against `StruxInputMap` too, add `satisfies WireRules<'Badge'>`.
   *
   * @returns A function that takes these rules back.
   * @throws {TypeError} If a rule is malformed. Nothing of the call then applies.
   * @example
   * Badge.takesStateWhen({ Cart: { count: true } }, { catchUp: true });
   */
  takesStateWhen(rules: WireRules, options?: RuleOptions): () => void;
}

export interface StruxStateOptions<State> {
  /** The only keys that are published. With `[]` nothing is. */
  readonly keys?: ReadonlyArray<keyof State & string> | undefined;
  /** Whether the initial state is published at the first mount. Defaults to `false`. */
  readonly publishInitial?: boolean | undefined;
  /**
   * Whether the published keys belong to the name, and not to this instance. They then survive a
   * remount, and all instances agree. The option is read once. Defaults to `false`.
   */
  readonly shared?: boolean | undefined;
}

/** The name of a state hook. A component that only receives needs no entry in `StruxStateMap`. */
export type HookName = IfNoInputs<SourceName, SourceName | InputName>;

/** Like `SourceHint`, and names both maps. */
export type HookHint = IfNoStates<never, SourceHint | ObserverHint>;

type PublishedBy<Name> = Name extends SourceName ? StateOf<Name> : never;

type StateAndInputs<Name> = Name extends InputName
  ? InputsOf<Name> & (Name extends keyof StruxStateMap ? StruxStateMap[Name] : unknown)
  : IfNoStates<object, PublishedBy<Name>>;

/** The declared state and inputs of a name, so that an initial state can be checked against them. */
export type Declared<Name> = IfNoInputs<
  IfNoStates<object, PublishedBy<Name>>,
  StateAndInputs<Name>
>;

/** The state and inputs as the maps declare them, with any further keys of the initial state. */
export type HookState<Name, Initial> = IfNoStates<
  IfNoInputs<
    Initial,
    Name extends InputName ? InputsOf<Name> & Omit<Initial, keyof InputsOf<Name>> : Initial
  >,
  Declared<Name> & Omit<Initial, keyof Declared<Name>>
>;
