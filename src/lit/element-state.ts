import type { ReactiveElement } from 'lit';
import type { Adoption } from '../core/adoption.js';
import { Batch } from '../core/batch.js';
import { Binding } from '../core/binding.js';
import { checkSetState, reject } from '../core/checks.js';
import { differing, getOwn, isShallowEqual } from '../core/own.js';
import type { MemberHandler, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { hasMergedState, propertiesOf, readState, type Fields } from './read-state.js';
import type { StateUpdate } from './types.js';
import { hasValue, writeProperties } from './write-state.js';

export interface BoundElement extends ReactiveElement {
  state: Fields;
  componentTakesState?: MemberHandler;
}

/** Each way in which an element's state is set, and the batch that its next update publishes. */
export abstract class ElementState extends Binding<BoundElement> {
  protected batch: Batch | undefined;
  readonly #properties = propertiesOf(this.instance);
  /** `state` as it was before a `setState` that preceded the first update. */
  #early: { readonly state: unknown } | undefined;
  #isAdopting = false;
  /** The callbacks of `setState` whose update has thrown before it could publish. */
  #postponed: Array<() => void> | undefined;

  /** Whether a property that is set now is still initial state. */
  abstract readonly isInitial: boolean;

  /** @param started The state with the waiting values, if the element has taken those already. */
  protected noteInitialState(started: Slice | undefined): void {
    const initial = readState(
      this.instance,
      this.#properties,
      (this.#early ?? this.instance).state,
    );
    this.#early = undefined;
    if (started) this.addToInitialState(differing(initial, started) ?? {});
    else this.setInitial(initial);
  }

  /** Publishes what the update has set. */
  commit(): void {
    if (!this.hasMounted) this.mount();
    const { batch } = this;
    this.batch = undefined;
    const cause = batch ? batch.causeOfChange(this.name) : runtime.current.cause;
    if (cause === runtime.current.cause) this.publishCommitted(batch);
    else runtime.withCause(cause, () => this.publishCommitted(batch));
    if (!this.#postponed) return;
    for (const callback of this.#postponed) queueMicrotask(callback);
    this.#postponed = undefined;
  }

  protected readState(): Slice {
    return readState(this.instance, this.#properties, this.instance.state);
  }

  setState(update: StateUpdate<Fields>, callback?: () => void): void {
    const { instance } = this;
    const { cause } = runtime.current;
    this.syncIfAway();
    const patch = typeof update === 'function' ? update.call(instance, instance.state) : update;
    checkSetState(this.name, patch, callback);
    let done = callback && (() => runtime.withCause(cause, () => callback.call(instance)));
    if (!this.hasMounted) done = this.noteEarlyUpdate(() => this.setState(update, callback), done);
    if (patch) {
      const { state } = instance;
      if (this.isInitial) this.#early ??= { state };
      (this.batch ??= new Batch()).addPatch(patch, state, cause);
      instance.state = { ...state, ...patch };
      instance.requestUpdate();
    }
    if (done) this.#afterPublish(done);
  }

  fill(values: Slice): void {
    const { instance } = this;
    // An event has come before the first update, and what it sets is no initial state.
    if (this.isInitial) instance['performUpdate']();
    const others = writeProperties(instance, this.#properties, values);
    if (!others) return;
    if (!hasMergedState(this.#properties, instance.state)) {
      reject(`${this.name}'s into`, 'one of its reactive properties', Object.keys(others)[0]);
    }
    const patch = differing(others, instance.state);
    if (patch) this.setState(patch);
  }

  fillKey(key: string, value: unknown): void {
    const { instance } = this;
    if (!this.#properties.declared.has(key)) return this.fill({ [key]: value });
    if (!hasValue(instance, key, value)) (instance as unknown as Fields)[key] = value;
  }

  protected adopt(adoption: Adoption): void {
    const { instance } = this;
    const { values, reset } = adoption;
    if (reset) this.batch = undefined;
    adoption.yieldTo((key) => !!this.batch?.changes(key));
    this.#isAdopting = true;
    try {
      const state =
        writeProperties(instance, this.#properties, adoption.applyTo(this.readState())) ?? {};
      if (
        hasMergedState(this.#properties, instance.state) &&
        !isShallowEqual(state, instance.state)
      ) {
        instance.state = state;
        instance.requestUpdate();
      }
    } finally {
      this.#isAdopting = false;
      // A setter may have made something else of a value, which is no change of the element's.
      const taken = this.readState();
      for (const key of Object.keys(values)) adoption.values[key] = getOwn(taken, key);
      this.didAdopt(adoption);
    }
  }

  /**
   * An update belongs to the name that the element had when it was made. Public properties go with
   * the new name, since a template that reuses the element may set them before the attribute.
   */
  protected moveShared(changeName: () => void): void {
    const batch = this.batch;
    const changed = Object.entries(this.readState()).filter(([key]) => batch?.changes(key));
    const { declared } = this.#properties;
    const given = changed.filter(([key]) => declared.has(key) && !declared.get(key)!.state);
    if (given.length < changed.length) {
      const before = given.map(([key]) => [key, getOwn(this.ownValues, key)]);
      const state = { ...this.readState(), ...Object.fromEntries(before) };
      runtime.withCause(batch!.causeOfChange(this.name), () => this.publishBatch(state, batch));
    }
    changeName();
    writeProperties(this.instance, this.#properties, Object.fromEntries(given));
  }

  /** Notes that Lit has taken a request for an update, because `property` has changed if given. */
  noteRequest(property: PropertyKey | undefined): void {
    const { cause } = runtime.current;
    if (property !== undefined && !this.isInitial && !this.#isAdopting) {
      (this.batch ??= new Batch()).addChange(String(property), cause);
    } else if (cause) {
      (this.batch ??= new Batch()).addCause(cause);
    }
  }

  /** Runs `callback` once what has been set so far is published. */
  #afterPublish(callback: () => void): void {
    void this.instance.updateComplete.then(callback, (error: unknown) => {
      if (this.batch?.isSet) (this.#postponed ??= []).push(callback);
      else queueMicrotask(callback);
      // Having handled Lit's promise, this has to keep the error visible.
      throw error;
    });
  }
}
