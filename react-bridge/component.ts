/* oxlint-disable typescript/no-explicit-any -- The defaults are those of React's own types. */
import { Component as ReactComponent } from 'react';
import { declareClassRules } from '../src/core/binding.js';
import { checkSetState } from '../src/core/checks.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { AppState, RuleOptions, Rules } from '../src/core/types.js';
import { ClassBinding, type BoundComponent, type Update } from './class-binding.js';
import { wrapLifecycle } from './lifecycle.js';

export interface StruxProps {
  /** The name that this one instance publishes and is wired under, in place of its class's. */
  struxName?: string | undefined;
}

/**
 * A `React.Component` that publishes its state after each committed `setState`, and hears other
 * components through `componentTakesState`.
 *
 * @example
 * class Badge extends Component<{}, { count: number }> {
 *   state = { count: 0 };
 *   componentTakesState(appState: AppState, source: string, diff: { count: number }) {
 *     this.setState(diff);
 *   }
 *   render() {
 *     return this.state.count;
 *   }
 * }
 */
export class Component<Props = {}, State = {}, Snapshot = any> extends ReactComponent<
  Props,
  State,
  Snapshot
> {
  /** The name that rules use. Defaults to the class's name, which a bundler may change. */
  declare static struxName?: string | undefined;
  /** The only keys that are published. With `[]` the component never publishes. */
  declare static struxKeys?: readonly string[] | undefined;
  /** Whether the initial state is published at the first mount. Defaults to `false`. */
  declare static struxPublishInitial?: boolean | undefined;

  /**
   * Says which changes reach `componentTakesState`, for present and future instances of this class
   * and its subclasses. For one source and key, the latest declaration wins.
   *
   * @returns A function that takes these rules back.
   * @throws {TypeError} If a rule is malformed. Nothing of the call then applies.
   * @example
   * Badge.takesStateWhen({ Cart: { count: true } }, { catchUp: true });
   */
  static takesStateWhen(rules: Rules, options?: RuleOptions): () => void {
    return declareClassRules(this, rules, options);
  }

  static {
    // Lifecycle methods may be arrow fields, which do not exist yet while this class constructs.
    // React assigns these two after all constructors and before it looks for those methods. That
    // order is undocumented, so tests pin it. Either one is enough, should a subclass hide the other.
    for (const field of ['updater', 'refs']) {
      const slot = Symbol();
      Object.defineProperty(this.prototype, field, {
        get(this: any) {
          return this[slot];
        },
        set(this: Component<{}, object>, value: unknown) {
          (this as any)[slot] = value;
          if (!(#binding in this) || this.#isWrapped) return;
          this.#isWrapped = true;
          wrapLifecycle(this.#binding);
        },
      });
    }
  }

  declare readonly props: Readonly<Props> & StruxProps;

  readonly #binding = new ClassBinding(this as BoundComponent);
  #isWrapped = false;

  /** `props` may be left out, as with React's own class. */
  // oxlint-disable-next-line no-useless-constructor -- It widens the signature.
  constructor(...args: [props?: Props, context?: any]) {
    super(...(args as [Props]));
  }

  /**
   * Called once for each change in which a key passed this component's rules, while it is mounted.
   *
   * @param appState The store's state right after the change.
   * @param triggerClass The name of the source.
   * @param diff The new values of the keys that passed.
   */
  componentTakesState?(appState: AppState, triggerClass: string, diff: any): void;

  /**
   * React's `setState`. All calls in one batch are one change, published when it commits.
   *
   * @param callback Runs after the publish.
   */
  override setState<Key extends keyof State>(
    update:
      | ((state: Readonly<State>, props: Readonly<Props>) => Pick<State, Key> | State | null)
      | Pick<State, Key>
      | State
      | null,
    callback?: () => void,
  ): void {
    const binding = this.#binding;
    checkSetState(binding.name, typeof update === 'function' ? null : update, callback);
    binding.noteInitialState();
    const record: Update = { cause: runtime.current.cause, isCommitted: false };

    super.setState(
      (state, props) => {
        const patch =
          typeof update === 'function' ? (update as any).call(this, state, props) : update;
        binding.noteApplied(record, state as Slice, patch);
        return patch;
      },
      // Unlike `componentDidUpdate`, this also runs when rendering is skipped.
      () => binding.commit(record, callback),
    );
  }
}

/** A `Component` that skips rendering when its props and state are shallowly equal. */
export class PureComponent<Props = {}, State = {}, Snapshot = any> extends Component<
  Props,
  State,
  Snapshot
> {
  /** The mark by which React tells a `PureComponent`. It has to be on the prototype. */
  protected get isPureReactComponent(): boolean {
    return true;
  }
}
