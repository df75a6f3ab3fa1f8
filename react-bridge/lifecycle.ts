import type { Component } from 'react';
import { rename, type Binding } from '../src/core/binding.js';
import { withCause } from '../src/core/cause.js';
import type { ComponentClass } from '../src/core/protocol.js';
import { pick } from '../src/core/publisher.js';
import { runtime } from '../src/core/runtime.js';

/**
 * The instance whose `setState` React rendered last. Until that has been published, its cause also
 * stands for the children that it renders, whose `componentDidUpdate` comes first.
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
  const { componentDidMount, componentDidUpdate, componentWillUnmount, shouldComponentUpdate } =
    instance;
  /* oxlint-enable typescript/unbound-method */

  instance.componentDidMount = () => {
    binding.initial ??= pick(binding, { ...instance.state });
    rename(binding, instance.props.struxName);
    // An empty update publishes the initial state once parents and later siblings have mounted too.
    if ((instance.constructor as ComponentClass).struxPublishInitial) instance.setState(null);
    // Joining first lets it hear whatever its own method sets off.
    runtime.join(binding);
    componentDidMount?.call(instance);
  };

  instance.componentDidUpdate = (...args) => {
    rename(binding, instance.props.struxName);
    if (componentDidUpdate)
      withCause(binding.cause ?? rendering.binding?.cause, () =>
        componentDidUpdate.call(instance, ...args),
      );
  };

  instance.componentWillUnmount = () => {
    runtime.leave(binding);
    rendering.binding = undefined;
    componentWillUnmount?.call(instance);
  };

  if (shouldComponentUpdate) {
    // Only `componentDidUpdate` can tell that a new name has been committed.
    instance.shouldComponentUpdate = (...args) =>
      shouldComponentUpdate.call(instance, ...args) ||
      args[0].struxName !== instance.props.struxName;
  }
}
