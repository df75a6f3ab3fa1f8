import { causes, isPromise, listAsAbsent } from '../core/binding/index.js';
import type { Cause, MemberHandler, Slice } from '../core/binding/index.js';
import { ElementState, type BoundElement } from './element-state.js';

/** Takes an element through its first update, and connects it. The element says what Lit is doing. */
export class ElementBinding {
  readonly host: ElementState;
  readonly #element: BoundElement;
  /** Whether the element's shadow root came from a server, and its first update is yet to hydrate that. */
  #isServerRendered: boolean;
  /** Whether the first update is over. */
  #isLive = false;
  #isPerforming = false;
  /** The state with the waiting values, from the start of the first update until that renders. */
  #started: Slice | undefined;

  constructor(element: BoundElement) {
    const handler: MemberHandler = (appState, source, diff) => {
      // Hydration has to see the server's values, and a write to a shared key has to build on the name's.
      if (this.#isServerRendered || (this.host.isInitial && this.host.state.isShared))
        this.#updateFirst();
      return element.componentTakesState?.(appState, source, diff);
    };
    this.#element = element;
    this.#isServerRendered = !!element.shadowRoot;
    this.host = new ElementState(element, handler);
    this.host.aroundMethod = (method, argument) => {
      this.#updateFirst();
      return method(argument);
    };
  }

  /** Runs the first update now, so that what a handler or a method sets is a change, and no initial state. */
  #updateFirst(): void {
    if (this.host.isInitial && !this.#isPerforming) this.#element['performUpdate']();
  }

  /**
   * What a handler set before the first update would count as initial state and go unpublished, so
   * that load order would matter. Catching up therefore waits for that update.
   */
  connect(): void {
    this.host.state.connect(this.#isLive ? 'ready' : 'waiting');
  }

  disconnect(): void {
    this.host.state.disconnect();
    listAsAbsent(this.host.state);
  }

  rename(name: string | null): void {
    const { state } = this.host;
    if (state.rename(name) && state.isConnected) this.connect();
    if (state.hasMounted && !this.#element.isConnected) listAsAbsent(state);
  }

  /** Call as an update starts. Returns the cause whose chain all that the update sets off has to continue. */
  startUpdate(): Cause | undefined {
    // While hydrating, the waiting values follow the first update.
    if (this.#isServerRendered) this.#isServerRendered = false;
    else if (this.host.isInitial && !this.host.state.hasMounted) this.#takeWaitingValues();
    this.#isPerforming = true;
    return this.host.causeOfEffects;
  }

  /** @param result What `performUpdate` has returned, which a base class may have made a promise. */
  endUpdate(result: unknown): unknown {
    this.#isPerforming = false;
    if (!isPromise(result)) return this.#finish();
    return result.then(
      () => this.#finish(),
      (error: unknown) => this.fail(error),
    );
  }

  /** Call before rendering. What the render sets, as through a child's event, is no longer initial state. */
  willRender(): void {
    this.host.fixInitialState(this.#started);
    if (this.#isPerforming) return;
    // A base class has put the update off until after its `performUpdate` returned.
    causes.hold(this.host.causeOfEffects);
    queueMicrotask(() => this.#goLive());
  }

  /** Mounts ahead of `willUpdate`, whose assignments still count as initial state. */
  #takeWaitingValues(): void {
    const { host } = this;
    if (!host.state.waitingValues()) return;
    host.fixInitialState(undefined);
    host.state.mount();
    this.#started = host.read();
    host.isInitial = true;
  }

  #finish(): void {
    const { host } = this;
    // An update that skips rendering has not committed yet.
    if ((host.isInitial || host.batch) && !this.#element.isUpdatePending) {
      host.fixInitialState(this.#started);
      host.commit();
    }
    if (!host.isInitial) this.#goLive();
  }

  /** An element whose update has thrown observes all the same, and its next update publishes the batch. */
  fail(error: unknown): never {
    this.#isPerforming = false;
    this.host.fixInitialState(this.#started);
    this.host.state.mount();
    this.#goLive();
    throw error;
  }

  #goLive(): void {
    if (this.#isLive) return;
    this.#isLive = true;
    this.#started = this.host.aroundMethod = undefined;
    if (this.#element.isConnected) this.connect();
    else this.disconnect();
  }
}
