/** What a binding gives core for each component that has state. */
import type { AroundMethod, Member, MemberHandler, Slice } from '../protocol/index.js';
import type { ExternalUpdate } from './external-update.js';

/** Reads and writes one component's state in its framework. */
export interface StateHost {
  /** Returns a copy of the whole state, as last committed. The copy must never change afterwards. */
  read(): Slice;
  /** Sets keys for `into`, as if the component had set them. The next commit publishes them. */
  set(values: Slice): void;
  /** Like `set` for one key. Add it only if that is quicker in your framework. */
  setKey?(key: string, value: unknown): void;
  /**
   * Replaces the state with `update.applyTo(state)`, for shared values or a `clear`. Keep those keys
   * out of the batch, and call `applied` on the `ComponentState` once the framework has committed them.
   */
  apply(update: ExternalUpdate): void;
  /** Commits the updates that belong to the old name, and then calls `changeName`. */
  rename(changeName: () => void): void;
  /** Runs each call of a class's method by a rule. Add it only if your framework has to prepare for one. */
  readonly aroundMethod?: AroundMethod | undefined;
}

/** `optionsOfHook` and `optionsOfClass` make these from what a user has written. */
export interface StateOptions {
  readonly name: string;
  /** The only keys that are published, if the component has such a list. */
  readonly keys: readonly string[] | undefined;
  readonly isShared: boolean;
  readonly publishesInitial: boolean;
  /** Set this if a commit that has changed no value is to publish nothing. */
  readonly ignoresEqualValues?: boolean;

  // Only an instance of a class has the rest.
  readonly instance?: object;
  readonly handler?: MemberHandler;
  /** Warns if a bundler seems to have renamed the class. */
  readonly nameCheck?: NameCheck | undefined;
}

export interface NameCheck {
  atMount(member: Member): void;
  afterPublish(member: Member): void;
}
