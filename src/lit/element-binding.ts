import type { ReactiveElement } from 'lit';
import { Batch } from '../core/batch.js';
import { Binding } from '../core/binding.js';
import { isPromise } from '../core/errors.js';
import type { MemberHandler, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { propertiesOf, readState, type Fields } from './read-state.js';

export interface BoundElement extends ReactiveElement {
  state: Fields;
  componentTakesState?: MemberHandler;
}

type Phase =
  /** Its shadow root came from a server, and its first update will hydrate that. */
  | 'server-rendered'
  /** What is set on its properties is still initial state. */
  | 'new'
  /** The initial state is known, and the first update is still under way. */
  | 'first-update'
  | 'live';

/** An element's side of Strux. The element says when Lit connects and updates it. */
export class ElementBinding extends Binding<BoundElement> {
  #phase: Phase = this.instance.shadowRoot ? 'server-rendered' : 'new';
  readonly #properties = propertiesOf(this.instance);
  #batch: Batch | undefined;
  /** `state` as it was before a `setState` that preceded the first update. */
  #early: { readonly state: unknown } | undefined;
  #isPerforming = false;
  /** The callbacks of `setState` whose update has thrown before it could publish. */
  #postponed: Array<() => void> | undefined;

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

  /** Whether a property that is set now is still initial state. */
  get isInitial(): boolean {
    return this.#phase === 'server-rendered' || this.#phase === 'new';
  }

  protected readState(): Slice {
    return readState(this.instance, this.#properties, this.instance.state);
  }

  /** Call it before the patch is merged. */
  notePatch(patch: Slice): void {
    const { state } = this.instance;
    if (this.isInitial) this.#early ??= { state };
    (this.#batch ??= new Batch()).addPatch(patch, state, runtime.current.cause);
  }

  /** Notes that Lit has taken a request for an update, because `property` has changed if given. */
  noteRequest(property: PropertyKey | undefined): void {
    const { cause } = runtime.current;
    if (property !== undefined && !this.isInitial) {
      (this.#batch ??= new Batch()).addChange(String(property), cause);
    } else if (cause) {
      (this.#batch ??= new Batch()).addCause(cause);
    }
  }

  /** Runs `callback` once what has been set so far is published. */
  afterPublish(callback: () => void): void {
    void this.instance.updateComplete.then(callback, (error: unknown) => {
      if (this.#batch?.isSet) (this.#postponed ??= []).push(callback);
      else queueMicrotask(callback);
      // Having handled Lit's promise, this has to keep the error visible.
      throw error;
    });
  }

  /** Runs a whole update, so that all that it sets off continues the batch's chain. */
  perform(update: () => unknown): unknown {
    if (this.#phase === 'server-rendered') this.#phase = 'new';
    let result: unknown;
    runtime.withCause(this.#batch?.causeOfEffects(this.name), () => {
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
    runtime.holdCause(this.#batch?.causeOfEffects(this.name));
    queueMicrotask(() => this.#goLive());
  }

  /** Publishes what the update has set. */
  commit(): void {
    const batch = this.#batch;
    this.#batch = undefined;
    const cause = batch ? batch.causeOfChange(this.name) : runtime.current.cause;
    if (cause === runtime.current.cause) this.publishCommitted(batch);
    else runtime.withCause(cause, () => this.publishCommitted(batch));
    if (!this.#postponed) return;
    for (const callback of this.#postponed) queueMicrotask(callback);
    this.#postponed = undefined;
  }

  #fixInitialState(): void {
    if (!this.isInitial) return;
    this.#phase = 'first-update';
    this.setInitial(
      readState(this.instance, this.#properties, (this.#early ?? this.instance).state),
    );
    this.#early = undefined;
  }

  #finish(): void {
    // An update that skips rendering has not come by `commit`.
    if ((this.isInitial || this.#batch) && !this.instance.isUpdatePending) {
      this.#fixInitialState();
      this.commit();
    }
    if (!this.isInitial) this.#goLive();
  }

  /** The element observes all the same, and its next update publishes the batch. */
  #fail(error: unknown): never {
    this.#fixInitialState();
    this.#goLive();
    throw error;
  }

  #goLive(): void {
    if (this.#phase === 'live') return;
    this.#phase = 'live';
    if (this.instance.isConnected) runtime.join(this);
  }
}
