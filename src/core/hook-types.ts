/** The types that every framework's state hook has. */
import type { SourceName, StateOf } from './types.js';

export interface StruxStateOptions<State> {
  /** The only keys that are published. With `[]` nothing is. */
  readonly keys?: ReadonlyArray<keyof State & string> | undefined;
  /** Whether the initial state is published at the first mount. Defaults to `false`. */
  readonly publishInitial?: boolean | undefined;
  /**
   * Whether the published keys belong to the name, and not to this instance. They then survive a
   * remount, and all instances agree. It is read once. Defaults to `false`.
   */
  readonly shared?: boolean | undefined;
}

/** The declared state of a name, so that an initial state can be checked against it. */
export type Declared<Name> = [keyof StruxStateMap] extends [never]
  ? object
  : Name extends SourceName
    ? StateOf<Name>
    : never;

/** The state as the map declares it, with any further keys of the initial state. */
export type HookState<Name, Initial> = [keyof StruxStateMap] extends [never]
  ? Initial
  : Declared<Name> & Omit<Initial, keyof Declared<Name>>;
