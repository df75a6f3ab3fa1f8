import { isPromise } from '../core/errors.js';
import type { MemberHandler, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { listAsAbsent } from './absentees.js';
import { ElementState } from './element-state.js';

type Phase =
  /** Its shadow root came from a server, and its first update will hydrate that. */
  | 'server-rendered'
  /** What is set on its properties is still initial state. */
  | 'new'
  /** The initial state is known, and the first update is still under way. */
  | 'first-update'
  | 'live';

/** An element's side of Strux. The element says when Lit connects and updates it. */
export class ElementBinding extends ElementState {
  #phase: Phase = this.instance.shadowRoot ? 'server-rendered' : 'new';
  #isPerforming = false;
  /** The state with the waiting values, from the start of the first update until that renders. */
  #started: Slice | undefined;

  readonly handler: MemberHandler = (appState, source, diff) => {
    // Hydration has to see the server's values, so it goes before anything that a handler sets.
    if (this.#phase === 'server-rendered') this.instance['performUpdate']();
    return this.instance.componentTakesState?.(appState, source, diff);
  };

  /**
   * What a handler set before the first update would count as initial state and go unpublished, so
   * that load order would matter. Catching up therefore waits for that update.
   */
  get waiting(): boolean {
    return this.#phase !== 'live';
  }

  get isInitial(): boolean {
    return this.#phase === 'server-rendered' || this.#phase === 'new';
  }

  leave(): void {
    runtime.leave(this);
    listAsAbsent(this, this.name);
  }

  override rename(instanceName: unknown): void {
    super.rename(instanceName);
    if (this.hasMounted && !this.instance.isConnected) listAsAbsent(this, this.name);
  }

  /** Runs a whole update, so that all that it sets off continues the batch's chain. */
  perform(update: () => unknown): unknown {
    // Hydration has to see the server's values, so there the waiting ones follow the first update.
    if (this.#phase === 'server-rendered') this.#phase = 'new';
    else if (this.#phase === 'new' && !this.hasMounted) this.#takeWaitingValues();
    let result: unknown;
    runtime.withCause(this.batch?.causeOfEffects(this.name), () => {
      this.#isPerforming = true;
      try {
        result = update();
      } catch (error) {
        this.#fail(error);
      } finally {
        this.#isPerforming = false;
      }
      if (!isPromise(result)) this.#finish();
    });
    if (!isPromise(result)) return result;
    return result.then(
      () => this.#finish(),
      (error: unknown) => this.#fail(error),
    );
  }

  /** Call it before rendering. What that sets, as through a child's event, is a change. */
  willRender(): void {
    this.#fixInitialState();
    if (this.#isPerforming) return;
    // A base class has put the update off until after its `performUpdate` returned.
    runtime.holdCause(this.batch?.causeOfEffects(this.name));
    queueMicrotask(() => this.#goLive());
  }

  /** Mounts ahead of `willUpdate`, whose assignments still count as initial state. */
  #takeWaitingValues(): void {
    if (!this.waitingValues()) return;
    this.#fixInitialState();
    this.mount();
    this.#started = this.readState();
    this.#phase = 'new';
  }

  #fixInitialState(): void {
    if (!this.isInitial) return;
    this.#phase = 'first-update';
    this.noteInitialState(this.#started);
  }

  #finish(): void {
    // An update that skips rendering has not come by `commit`.
    if ((this.isInitial || this.batch) && !this.instance.isUpdatePending) {
      this.#fixInitialState();
      this.commit();
    }
    if (!this.isInitial) this.#goLive();
  }

  /** The element observes all the same, and its next update publishes the batch. */
  #fail(error: unknown): never {
    this.#fixInitialState();
    if (!this.hasMounted) this.mount();
    this.#goLive();
    throw error;
  }

  #goLive(): void {
    if (this.#phase === 'live') return;
    this.#phase = 'live';
    // `willUpdate` may have assigned to a shared key.
    if (this.#started) this.sync();
    this.#started = undefined;
    if (this.instance.isConnected) runtime.join(this);
    else this.leave();
  }
}
