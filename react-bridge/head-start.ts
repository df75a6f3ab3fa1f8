/**
 * Shows saved, shared and `into` values in a class's first commit. React's own queue gets those
 * values as updates when the instance mounts, so all that happens here may be thrown away.
 */
import { createElement, type ReactElement, type ReactNode } from 'react';
import type { Slice } from '../src/core/protocol.js';
import type { ClassBinding } from './class-binding.js';
import { useRenderTrigger } from './use-cause-in-effects.js';

interface PickerProps {
  readonly children?: ReactNode;
  /** In a first render: switches the instance to its waiting values, and returns what they render. */
  readonly startAhead?: () => ReactNode;
}

/** Only a hook can tell that React is hydrating, when the first render has to match the server's. */
function StruxFirstRender({ children, startAhead }: PickerProps): ReactNode {
  const { isHydrating } = useRenderTrigger();
  return startAhead && !isHydrating ? startAhead() : children;
}

interface DerivesState {
  getDerivedStateFromProps?(this: void, props: unknown, state: Slice): Slice | null;
}

export class HeadStart {
  readonly #binding: ClassBinding;
  /** Once the picker is in the tree it stays, or else React would mount the children anew. */
  #hasPicker = false;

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
    const ahead = !this.#binding.hasMounted && isIntercepted() && this.#stateAhead();
    if (ahead) return this.#renderBoth(children, ahead, render);
    return this.#hasPicker ? createElement(StruxFirstRender, { children }) : children;
  }

  /** Runs `componentDidMount`. If the DOM could not get the waiting values, `this.state` still has them. */
  didMount(didMount: () => unknown): unknown {
    const { instance } = this.#binding;
    const { state } = instance;
    const ahead = !this.#hasPicker && this.#stateAhead();
    if (!ahead) return didMount();
    instance.state = ahead;
    try {
      return didMount();
    } finally {
      instance.state = state;
    }
  }

  #stateAhead(): Slice | undefined {
    const { instance } = this.#binding;
    const waiting = this.#binding.waitingValues();
    if (!waiting) return undefined;
    const state = { ...instance.state, ...waiting };
    const { getDerivedStateFromProps } = instance.constructor as DerivesState;
    return { ...state, ...getDerivedStateFromProps?.(instance.props, state) };
  }

  #renderBoth(children: ReactNode, ahead: Slice, render: () => ReactNode): ReactElement {
    const { instance } = this.#binding;
    this.#binding.noteInitialState();
    // React keeps the object that `this.state` is after this render, and the picker then fills it in.
    const shown = { ...instance.state };
    let childrenAhead: ReactNode;
    instance.state = ahead;
    try {
      childrenAhead = render();
    } finally {
      instance.state = shown;
    }
    this.#hasPicker = true;
    const startAhead = (): ReactNode => {
      Object.defineProperties(shown, Object.getOwnPropertyDescriptors(ahead));
      return childrenAhead;
    };
    return createElement(StruxFirstRender, { children, startAhead });
  }
}
