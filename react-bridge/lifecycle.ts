import type { Component } from 'react';
import { rename, type Binding } from '../src/core/binding.js';
import { withCause } from '../src/core/cause.js';
import type { Cause, ComponentClass } from '../src/core/protocol.js';
import { pick } from '../src/core/publisher.js';
import { runtime } from '../src/core/runtime.js';

/**
 * The instance whose `setState` React rendered last. Until that has been published, its cause also
 * stands for the children that it renders.
 */
export const rendering: { binding?: Binding | undefined } = {};

/**
 * Wraps an instance's lifecycle methods, so that it joins and leaves whether or not they call
 * `super`. StrictMode, Suspense and Activity unmount and mount the same instance again.
 */
export function wrapLifecycle(
  instance: Component<{ struxName?: string | undefined }, object>,
  binding: Binding,
): void {
  /* oxlint-disable typescript/unbound-method -- Each is called on the instance below. */
  const { render, componentDidMount, componentDidUpdate, componentWillUnmount } = instance;
  /* oxlint-enable typescript/unbound-method */
  let cause: Cause | undefined;

  // The cause is noted here because by the commit, other instances have come and gone.
  instance.render = () => {
    cause = rendering.binding?.cause;
    return render.call(instance);
  };

  instance.componentDidMount = () => {
    binding.initial ??= pick(binding, { ...instance.state });
    rename(binding, instance.props.struxName);
    // An empty update publishes the initial state once parents and later siblings have mounted too.
    if ((instance.constructor as ComponentClass).struxPublishInitial) instance.setState(null);
    if (componentDidMount) {
      // It hears whatever its own method sets off, but catches up only once that has set it up.
      binding.waiting = true;
      runtime.join(binding);
      withCause(cause, () => componentDidMount.call(instance));
    }
    binding.waiting = false;
    runtime.join(binding);
  };

  instance.componentDidUpdate = (...args) => {
    rename(binding, instance.props.struxName);
    if (componentDidUpdate) withCause(cause, () => componentDidUpdate.call(instance, ...args));
  };

  instance.componentWillUnmount = () => {
    runtime.leave(binding);
    rendering.binding = undefined;
    componentWillUnmount?.call(instance);
  };
}
