import type { Cause } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import { causeOfRender, type ClassBinding } from './class-binding.js';

/**
 * Wraps an instance's lifecycle methods, so that it joins and leaves whether or not they call
 * `super`. StrictMode, Suspense and Activity unmount and mount the same instance again.
 */
export function wrapLifecycle(binding: ClassBinding): void {
  const { instance } = binding;
  /* oxlint-disable typescript/unbound-method -- Each is called on the instance below. */
  const { render, shouldComponentUpdate } = instance;
  const { componentDidMount, componentDidUpdate, componentWillUnmount } = instance;
  /* oxlint-enable typescript/unbound-method */
  let cause: Cause | undefined;

  // The cause is noted here because by the commit, other instances have come and gone.
  instance.render = () => {
    cause = causeOfRender();
    return render.call(instance);
  };

  if (shouldComponentUpdate) {
    // Only `componentDidUpdate` can tell that a new name has been committed.
    instance.shouldComponentUpdate = (...args) =>
      shouldComponentUpdate.call(instance, ...args) ||
      args[0].struxName !== instance.props.struxName;
  }

  instance.componentDidMount = () => {
    binding.noteInitialState();
    binding.rename(instance.props.struxName);
    // An empty update publishes the initial state once parents and later siblings have mounted too.
    if (binding.publishesInitial) instance.setState(null);
    if (componentDidMount) {
      // It hears whatever its own method sets off, but catches up only once that has set it up.
      binding.waiting = true;
      runtime.join(binding);
      runtime.withCause(cause, () => componentDidMount.call(instance));
    }
    binding.waiting = false;
    runtime.join(binding);
  };

  instance.componentDidUpdate = (...args) => {
    binding.rename(instance.props.struxName);
    if (componentDidUpdate) {
      runtime.withCause(cause, () => componentDidUpdate.call(instance, ...args));
    }
  };

  instance.componentWillUnmount = () => {
    binding.leave();
    componentWillUnmount?.call(instance);
  };
}
