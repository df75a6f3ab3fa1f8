import type { ReactNode } from 'react';
import { causes, hearEventsOfMount, reportOnce, type Cause } from '../src/core/binding/index.js';
import { causeOfRender, type BoundComponent, type ClassBinding } from './class-binding.js';
import { HeadStart } from './head-start.js';
import { Interceptor, type Method } from './intercept.js';

/**
 * Connects and disconnects an instance, whether or not its lifecycle methods call `super`. StrictMode,
 * Suspense and Activity unmount and mount the same instance again.
 */
export class Lifecycle extends Interceptor {
  readonly #binding: ClassBinding;
  /** The cause of the latest render. By the commit, other instances have rendered with other causes. */
  #cause: Cause | undefined;
  /** What the latest render returned, and what the latest committed one did. */
  #rendered: unknown;
  #committed: unknown;
  /** The props of an update that `shouldComponentUpdate` has refused, but that brings a new name. */
  #refusedProps: unknown;
  #hasSkippedRender = false;
  #watchesRenders = false;
  #hasPrepared = false;
  #headStart: HeadStart | undefined;

  constructor(binding: ClassBinding) {
    super(binding.instance);
    this.#binding = binding;
  }

  /** Wraps the instance's methods. Call again whenever a constructor may have defined more fields. */
  static intercept(binding: ClassBinding): Lifecycle {
    const { instance } = binding;
    const lifecycle = (Interceptor.of(instance) as Lifecycle | undefined) ?? new Lifecycle(binding);

    if (lifecycle.has('shouldComponentUpdate')) lifecycle.install('shouldComponentUpdate');
    // Only these methods need the cause or the result of a render.
    const users = ['shouldComponentUpdate', 'componentDidMount', 'componentDidUpdate'];
    lifecycle.#watchesRenders ||= users.some((name) => lifecycle.has(name));
    if (!lifecycle.#hasPrepared && instance.props) lifecycle.#prepareMount();
    const needsRenders = lifecycle.#watchesRenders || lifecycle.#headStart;
    if (needsRenders && lifecycle.has('render')) lifecycle.install('render');
    for (const name of ['componentDidMount', 'componentDidUpdate', 'componentWillUnmount']) {
      if (lifecycle.install(name)) continue;
      reportOnce(
        `${binding.state.name}.${name}`,
        `${binding.state.name}'s ${name} is a locked property, as MobX's action.bound makes, so Strux cannot tell when it runs. Make it an ordinary method.`,
      );
    }
    return lifecycle;
  }

  /** For an instance that React has mounted unseen, and whose first update it is committing. */
  static mountLate(this: void, binding: ClassBinding): void {
    reportOnce(
      `${binding.state.name}.componentDidMount`,
      `Strux could not tell when ${binding.state.name} mounted, so ${binding.state.name} has heard nothing before its first setState. Write it as a class that extends Component, and use React 18 or later.`,
    );
    Lifecycle.intercept(binding).#didMount(undefined, []);
  }

  /** Runs once, shortly before the first render. */
  #prepareMount(): void {
    const binding = this.#binding;
    this.#hasPrepared = true;
    if (typeof document === 'undefined' || binding.state.hasMounted) return;
    hearEventsOfMount(binding.state);
    binding.takeNameFromProps();
    if (binding.state.isShared || binding.state.waitingValues())
      this.#headStart = new HeadStart(binding);
  }

  protected around(name: string, method: Method | undefined, args: unknown[]): unknown {
    switch (name) {
      case 'render':
        return this.#render(method!, args);
      case 'shouldComponentUpdate':
        return this.#shouldUpdate(method, args);
      case 'componentDidMount':
        return this.#didMount(method, args);
      case 'componentDidUpdate':
        return this.#didUpdate(method, args);
      default:
        return this.#willUnmount(method, args);
    }
  }

  /**
   * Spares React the call of an empty `componentDidUpdate`, which is there only to notice a new name.
   * React looks for the method right after it has applied a render's updates, whose commit notices one too.
   */
  protected needs(name: string): boolean {
    return name !== 'componentDidUpdate' || this.#watchesRenders || !this.#binding.takeCommitDue();
  }

  /** Only `componentDidUpdate` can tell that a new name has been committed, so a new name forces an update. */
  #shouldUpdate(method: Method | undefined, args: unknown[]): unknown {
    this.#cause = causeOfRender();
    const verdict = !method || this.call(method, args);
    const props = args[0] as BoundComponent['props'];
    const isOnlyRenamed = !verdict && props.struxName !== this.#binding.instance.props.struxName;
    this.#refusedProps = isOnlyRenamed ? props : undefined;
    return isOnlyRenamed || verdict;
  }

  #render(method: Method, args: unknown[]): unknown {
    this.#cause = causeOfRender();
    this.#hasSkippedRender = this.#refusedProps === this.#binding.instance.props;
    // Given the same elements again, React leaves the children alone.
    if (this.#hasSkippedRender) return (this.#rendered = this.#committed);
    if (!this.#headStart) return (this.#rendered = this.call(method, args));
    return (this.#rendered = this.#headStart.render(
      () => this.call(method, args) as ReactNode,
      () => this.isInstalled('render'),
    ));
  }

  #didMount(method: Method | undefined, args: unknown[]): unknown {
    const binding = this.#binding;
    const headStart = binding.state.hasMounted ? undefined : this.#headStart;
    binding.mount();
    // The instance hears what its own method sets off, but catches up only once that method has run.
    if (method) binding.state.connect('waiting');
    const didMount = (): unknown => method && this.callUncovered('componentDidMount', method, args);
    const result = this.#afterCommit(
      headStart ? () => headStart.didMount(didMount) : method && didMount,
    );
    // The method may have assigned a `componentWillUnmount`.
    if (method) this.install('componentWillUnmount');
    binding.connect();
    return result;
  }

  #didUpdate(method: Method | undefined, args: unknown[]): unknown {
    this.#binding.takeNameFromProps();
    return this.#afterCommit(
      method && !this.#hasSkippedRender ? () => this.call(method, args) : undefined,
    );
  }

  #afterCommit(callMethod: (() => unknown) | undefined): unknown {
    // A hook above the instance may be holding the cause of the new props.
    const held = this.#binding.hasPendingUpdate ? undefined : causes.current();
    const cause = this.#cause ?? held;
    this.#cause = this.#refusedProps = undefined;
    this.#hasSkippedRender = false;
    this.#committed = this.#rendered;
    let result: unknown;
    if (callMethod) causes.run(cause, () => (result = callMethod()));
    return result;
  }

  #willUnmount(method: Method | undefined, args: unknown[]): unknown {
    this.#binding.disconnect();
    return method && this.call(method, args);
  }
}
