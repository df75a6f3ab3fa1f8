/* oxlint-disable typescript/no-explicit-any -- The defaults are those of React's own types. */
import { Component as ReactComponent, PureComponent as ReactPureComponent } from 'react';
import type { StruxStatics } from '../src/core/binding/index.js';
import type { AppState } from '../src/core/index.js';
import { extendComponent } from './extend-component.js';

export interface StruxProps {
  /** The name that this one instance publishes and is wired under, in place of its class's. */
  struxName?: string | undefined;
}

export interface Component<Props = {}, State = {}, Snapshot = any> extends ReactComponent<
  Props,
  State,
  Snapshot
> {
  readonly props: Readonly<Props> & StruxProps;

  /**
   * Called once for each change in which a key passed this component's rules, while the component is mounted.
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
  setState<Key extends keyof State>(
    update:
      | ((state: Readonly<State>, props: Readonly<Props>) => Pick<State, Key> | State | null)
      | Pick<State, Key>
      | State
      | null,
    callback?: () => void,
  ): void;
}

export interface PureComponent<Props = {}, State = {}, Snapshot = any> extends Component<
  Props,
  State,
  Snapshot
> {
  /** The mark by which React tells a `PureComponent`. */
  readonly isPureReactComponent: boolean;
}

/** The static side of `Component`. */
export interface ComponentConstructor
  extends StruxStatics, Omit<typeof ReactComponent, 'prototype'> {
  /** `props` may be left out, as with React's own class. */
  new <Props = {}, State = {}, Snapshot = any>(
    props?: Props,
    context?: any,
  ): Component<Props, State, Snapshot>;
  readonly prototype: Component<any, any>;
}

/** The static side of `PureComponent`. */
export interface PureComponentConstructor extends Omit<ComponentConstructor, 'prototype'> {
  new <Props = {}, State = {}, Snapshot = any>(
    props?: Props,
    context?: any,
  ): PureComponent<Props, State, Snapshot>;
  readonly prototype: PureComponent<any, any>;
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
export const Component: ComponentConstructor = /* @__PURE__ */ extendComponent(
  'Component',
  ReactComponent,
) as never;

/** A `Component` that skips rendering when its props and state are shallowly equal. */
export const PureComponent: PureComponentConstructor = /* @__PURE__ */ extendComponent(
  'PureComponent',
  ReactPureComponent,
  Component,
) as never;
