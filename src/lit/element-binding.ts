import type { ReactiveElement } from 'lit';
import { Batch } from '../core/batch.js';
import { Binding } from '../core/binding.js';
import type { MemberHandler, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { readState, type Fields } from './read-state.js';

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
  #batch: Batch | undefined;
  /** `state` as it was before a `setState` that preceded the first update. */
  #early: { readonly state: unknown } | undefined;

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

  get #isInitial(): boolean {
    return this.#phase === 'server-rendered' || this.#phase === 'new';
  }

  protected readState(): Slice {
    return readState(this.instance, this.instance.state);
  }

  /** Call it before the patch is merged. */
  notePatch(patch: Slice): void {
    const { state } = this.instance;
    if (!this.initial) this.#early ??= { state };
    (this.#batch ??= new Batch()).addPatch(patch, state, runtime.current.cause);
  }

  /** Notes that Lit has taken a request for an update, because `property` has changed if given. */
  noteRequest(property: PropertyKey | undefined): void {
    const { cause } = runtime.current;
    if (property !== undefined && !this.#isInitial) {
      (this.#batch ??= new Batch()).addChange(String(property), cause);
    } else if (cause) {
      (this.#batch ??= new Batch()).addCause(cause);
    }
  }

  /** Runs a whole update, so that all that it sets off continues the batch's chain. */
  perform(update: () => void): void {
    if (this.#phase === 'server-rendered') this.#phase = 'new';
    runtime.withCause(this.#batch?.causeOfEffects(this.name), () => {
      try {
        update();
        // An update that skips rendering has not come by `commit`.
        const isDue = this.#isInitial || this.#batch;
        if (isDue && !this.instance.isUpdatePending) this.commit();
      } finally {
        this.#goLive();
      }
    });
  }

  /** Publishes what the update has set. */
  commit(): void {
    const batch = this.#batch;
    this.#batch = undefined;
    if (!this.initial) {
      this.setInitial(readState(this.instance, (this.#early ?? this.instance).state));
      this.#early = undefined;
    }
    if (this.#isInitial) this.#phase = 'first-update';
    const cause = batch ? batch.causeOfChange(this.name) : runtime.current.cause;
    runtime.withCause(cause, () => this.publishCommitted(batch));
  }

  #goLive(): void {
    if (this.#phase === 'live') return;
    this.#phase = 'live';
    if (this.instance.isConnected) runtime.join(this);
  }
}
