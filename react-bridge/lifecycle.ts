import type { ReactNode } from 'react';
import type { Cause } from '../src/core/protocol.js';
import { reportOnce } from '../src/core/report-once.js';
import { runtime } from '../src/core/runtime.js';
import { causeOfRender, type BoundComponent, type ClassBinding } from './class-binding.js';
import { HeadStart } from './head-start.js';
import { Interceptor, type Method } from './intercept.js';

/**
 * Lets an instance join and leave, whether or not its lifecycle methods call `super`. StrictMode,
 * Suspense and Activity unmount and mount the same instance again.
 */
export class Lifecycle extends Interceptor {
  readonly #binding: ClassBinding;
  /** Noted while rendering, because by the commit other instances have come and gone. */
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

  /** Call it again whenever a constructor may have defined more fields. */
  static intercept(binding: ClassBinding): Lifecycle {
    const { instance } = binding;
    const lifecycle = (Interceptor.of(instance) as Lifecycle | undefined) ?? new Lifecycle(binding);

    if (lifecycle.has('shouldComponentUpdate')) lifecycle.install('shouldComponentUpdate');
    // Only these have a use for what a render knows.
    const users = ['shouldComponentUpdate', 'componentDidMount', 'componentDidUpdate'];
    lifecycle.#watchesRenders ||= users.some((name) => lifecycle.has(name));
    if (!lifecycle.#hasPrepared && instance.props) lifecycle.#prepareMount();
    const needsRenders = lifecycle.#watchesRenders || lifecycle.#headStart;
    if (needsRenders && lifecycle.has('render')) lifecycle.install('render');
    for (const name of ['componentDidMount', 'componentDidUpdate', 'componentWillUnmount']) {
      if (lifecycle.install(name)) continue;
      reportOnce(
        `${binding.name}.${name}`,
        `${binding.name}'s ${name} is a locked property, as MobX's action.bound makes, so Strux cannot tell when it runs. Make it an ordinary method.`,
      );
    }
    return lifecycle;
  }

  /** For an instance that React has mounted unseen, and whose first update it is committing. */
  static mountLate(this: void, binding: ClassBinding): void {
    reportOnce(
      `${binding.name}.componentDidMount`,
      `Strux could not tell when ${binding.name} mounted, so ${binding.name} has heard nothing before its first setState. Write it as a class that extends Component, and use React 18 or later.`,
    );
    Lifecycle.intercept(binding).#didMount(undefined, []);
  }

  /** Runs once, shortly before the first render. */
  #prepareMount(): void {
    const binding = this.#binding;
    this.#hasPrepared = true;
    if (typeof document === 'undefined' || binding.hasMounted) return;
    binding.eventMark = runtime.markEvents();
    binding.takeNameFromProps();
    if (binding.isShared || runtime.previewInto(binding)) this.#headStart = new HeadStart(binding);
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
   * For speed. React looks for `componentDidUpdate` right after it has applied a render's updates,
   * and the `commit` of those takes a new name too.
   */
  protected needs(name: string): boolean {
    return name !== 'componentDidUpdate' || this.#watchesRenders || !this.#binding.takeCommitDue();
  }

  /** Only `componentDidUpdate` can tell that a new name has been committed, so that has to run. */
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
    const headStart = binding.hasMounted ? undefined : this.#headStart;
    binding.noteInitialState();
    binding.takeNameFromProps();
    binding.mount();
    // An empty update publishes the initial state once parents and later siblings have mounted too.
    if (binding.publishesInitial) binding.setState(null);
    if (method) {
      // It hears whatever its own method sets off, but catches up only once that has set it up.
      binding.waiting = true;
      runtime.join(binding);
    }
    const didMount = (): unknown => this.callUncovered('componentDidMount', method!, args);
    const result = this.#afterCommit(
      method && (headStart ? () => headStart.didMount(didMount) : didMount),
    );
    // It may have assigned one.
    if (method) this.install('componentWillUnmount');
    binding.waiting = false;
    binding.rejoin();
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
    const held = this.#binding.hasPendingUpdate ? undefined : runtime.current.cause;
    const cause = this.#cause ?? held;
    this.#cause = this.#refusedProps = undefined;
    this.#hasSkippedRender = false;
    this.#committed = this.#rendered;
    let result: unknown;
    if (callMethod) runtime.withCause(cause, () => (result = callMethod()));
    return result;
  }

  #willUnmount(method: Method | undefined, args: unknown[]): unknown {
    this.#binding.leave();
    return method && this.call(method, args);
  }
}
