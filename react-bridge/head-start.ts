/**
 * Shows saved, shared and `into` values in a class's first commit. React's own queue gets those
 * values as updates when the instance mounts, so all that happens here may be thrown away.
 */
import { createElement, type ReactElement, type ReactNode } from 'react';
import type { Slice } from '../src/core/binding/index.js';
import type { ClassBinding } from './class-binding.js';
import { useIsHydrating } from './use-commit-effect.js';

interface PickerProps {
  readonly children?: ReactNode;
  /** In a first render, this chooses between the initial state and the waiting values. */
  readonly pick?: (isHydrating: boolean) => ReactNode;
}

/** Only a hook can tell that React is hydrating, when the first render has to match the server's. */
function StruxFirstRender({ children, pick }: PickerProps): ReactNode {
  const isHydrating = useIsHydrating();
  return pick ? pick(isHydrating) : children;
}

interface DerivesState {
  getDerivedStateFromProps?(this: void, props: unknown, state: Slice): Slice | null;
}

export class HeadStart {
  readonly #binding: ClassBinding;
  /** Once the picker is in the tree it stays, or else React would mount the children anew. */
  #hasPicker = false;
  /** The state of the first render without the waiting values, and the object that React keeps for it. */
  #plain: Slice | undefined;
  readonly #shown = {};
  #isHydrating = false;

  constructor(binding: ClassBinding) {
    this.#binding = binding;
  }

  /**
   * Stands in for the instance's `render`.
   *
   * @param isIntercepted Whether later renders come here too. mobx-react replaces `render` as it first runs.
   */
  render(render: () => ReactNode, isIntercepted: () => boolean): ReactNode {
    const children = render();
    const ahead = !this.#binding.state.hasMounted && isIntercepted() && this.#stateAhead();
    if (ahead) return this.#renderBoth(children, ahead, render);
    return this.#hasPicker ? createElement(StruxFirstRender, { children }) : children;
  }

  /**
   * Runs the first `componentDidMount` with the values that are waiting by now. They may differ from
   * those in the DOM, as after a `clear` by an earlier sibling.
   */
  didMount(didMount: () => unknown): unknown {
    if (this.#isHydrating) return didMount();
    const { instance } = this.#binding;
    const { state } = instance;
    // With any update, React renders from its own state, and no longer from `#shown`.
    if (this.#plain) this.#binding.setState(null);
    instance.state = this.#plain ?? state;
    instance.state = this.#stateAhead() ?? instance.state;
    this.#plain = undefined;
    try {
      return didMount();
    } finally {
      instance.state = state;
    }
  }

  #stateAhead(): Slice | undefined {
    const { instance } = this.#binding;
    const waiting = this.#binding.state.waitingValues();
    if (!waiting) return undefined;
    const state = { ...instance.state, ...waiting };
    const { getDerivedStateFromProps } = instance.constructor as DerivesState;
    return { ...state, ...getDerivedStateFromProps?.(instance.props, state) };
  }

  #renderBoth(children: ReactNode, ahead: Slice, render: () => ReactNode): ReactElement {
    const { instance } = this.#binding;
    this.#binding.noteInitialState();
    // React keeps the object that `this.state` is after this render, and the picker then fills it in.
    // StrictMode renders twice, and has to get the same object.
    this.#plain = { ...instance.state };
    const shown = Object.assign(this.#shown, this.#plain);
    let childrenAhead: ReactNode;
    instance.state = ahead;
    try {
      childrenAhead = render();
    } finally {
      instance.state = shown;
    }
    this.#hasPicker = true;
    const pick = (isHydrating: boolean): ReactNode => {
      this.#isHydrating = isHydrating;
      if (isHydrating) return children;
      Object.defineProperties(shown, Object.getOwnPropertyDescriptors(ahead));
      return childrenAhead;
    };
    return createElement(StruxFirstRender, { pick });
  }
}
