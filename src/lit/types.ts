import type { AppState } from '../core/index.js';

/** Keys to merge into the state, or a function of the state that returns them. */
export type StateUpdate<State> =
  | Partial<State>
  | null
  | undefined
  | ((state: Readonly<State>) => Partial<State> | null | undefined);

/** What Strux adds to an element. */
export interface StruxInstance<State> {
  /** State that is published beside the reactive properties. Change it with `setState`. */
  state: State;

  /**
   * Called once for each change in which a key passed this element's rules, while the element is connected.
   *
   * @param appState The store's state right after the change.
   * @param triggerClass The name of the source.
   * @param diff The new values of the keys that passed.
   */
  // oxlint-disable-next-line typescript/no-explicit-any -- An override may narrow it freely.
  componentTakesState?(appState: AppState, triggerClass: string, diff: any): void;

  /**
   * Merges a patch into `this.state` at once and requests an update. All calls before that update
   * are one change, which is published by the time `updateComplete` resolves. `null`, or an
   * updater that returns it, publishes nothing.
   *
   * @param callback Runs after the publish.
   * @example
   * this.setState(({ count }) => ({ count: count + 1 }));
   */
  setState(update: StateUpdate<State>, callback?: (this: this) => void): void;
}
