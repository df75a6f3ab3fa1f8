import type { ReactiveElement } from 'lit';
import {
  addToInitialState,
  Batch,
  causes,
  checkSetState,
  commitWithout,
  ComponentState,
  differing,
  isShallowEqual,
  optionsOfClass,
  reject,
} from '../core/binding/index.js';
import type {
  AroundMethod,
  Cause,
  ExternalUpdate,
  MemberHandler,
  Slice,
  StateHost,
} from '../core/binding/index.js';
import {
  hasMergedState,
  propertiesOf,
  readState,
  type Fields,
  type Properties,
} from './read-state.js';
import type { StateUpdate } from './types.js';
import { hasValue, writeProperties } from './write-state.js';

export interface BoundElement extends ReactiveElement {
  state: Fields;
  componentTakesState?: MemberHandler;
}

/** Each way in which an element's state is set, and the batch that its next update publishes. */
export class ElementState implements StateHost {
  readonly state: ComponentState;
  batch: Batch | undefined;
  /** Whether a property that is set now is still initial state. */
  isInitial = true;
  aroundMethod: AroundMethod | undefined;
  readonly #element: BoundElement;
  readonly #properties: Properties;
  /** The element's `state` as it was before a `setState` that preceded the first update. */
  #early: { readonly state: unknown } | undefined;
  #isApplying = false;
  /** The callbacks of `setState` whose update has thrown before it could publish. */
  #postponed: Array<() => void> | undefined;

  constructor(element: BoundElement, handler: MemberHandler) {
    this.#element = element;
    this.#properties = propertiesOf(element);
    this.state = new ComponentState(this, optionsOfClass(element, handler));
  }

  get causeOfEffects(): Cause | undefined {
    return this.batch?.causeOfEffects(this.state.name);
  }

  /** @param started The state with the waiting values, if the element has taken those already. */
  fixInitialState(started: Slice | undefined): void {
    if (!this.isInitial) return;
    const initial = readState(
      this.#element,
      this.#properties,
      (this.#early ?? this.#element).state,
    );
    this.isInitial = false;
    this.#early = undefined;
    if (started) addToInitialState(this.state, differing(initial, started) ?? {});
    else this.state.setInitial(initial);
  }

  /** Publishes what the update has set. */
  commit(): void {
    this.state.mount();
    const { batch } = this;
    this.batch = undefined;
    this.state.commit(batch);
    if (!this.#postponed) return;
    for (const callback of this.#postponed) queueMicrotask(callback);
    this.#postponed = undefined;
  }

  read(): Slice {
    return readState(this.#element, this.#properties, this.#element.state);
  }

  setState(update: StateUpdate<Fields>, callback?: () => void): void {
    const element = this.#element;
    const cause = causes.current();
    this.state.willUpdate();
    const patch = typeof update === 'function' ? update.call(element, element.state) : update;
    checkSetState(this.state.name, patch, callback);
    let done = callback && (() => causes.run(cause, () => callback.call(element)));
    if (!this.state.hasMounted)
      done = this.state.noteEarlyUpdate(() => this.setState(update, callback), done);
    if (patch) {
      const { state } = element;
      if (this.isInitial) this.#early ??= { state };
      (this.batch ??= new Batch()).addPatch(patch, state, cause);
      element.state = { ...state, ...patch };
      element.requestUpdate();
    }
    if (done) this.#afterPublish(done);
  }

  set(values: Slice): void {
    const element = this.#element;
    // An event has come before the first update, and its value is no initial state.
    if (this.isInitial) element['performUpdate']();
    const others = writeProperties(element, this.#properties, values);
    if (!others) return;
    if (!hasMergedState(this.#properties, element.state)) {
      reject(`${this.state.name}'s into`, 'one of its reactive properties', Object.keys(others)[0]);
    }
    const patch = differing(others, element.state);
    if (patch) this.setState(patch);
  }

  setKey(key: string, value: unknown): void {
    const element = this.#element;
    if (!this.#properties.declared.has(key)) return this.set({ [key]: value });
    if (!hasValue(element, key, value)) (element as unknown as Fields)[key] = value;
  }

  apply(update: ExternalUpdate): void {
    const element = this.#element;
    if (update.reset) this.batch = undefined;
    update.yieldTo((key) => !!this.batch?.changes(key));
    this.#isApplying = true;
    try {
      const state = writeProperties(element, this.#properties, update.applyTo(this.read())) ?? {};
      if (
        hasMergedState(this.#properties, element.state) &&
        !isShallowEqual(state, element.state)
      ) {
        element.state = state;
        element.requestUpdate();
      }
    } finally {
      this.#isApplying = false;
      update.readBack(this.read());
      this.state.applied(update, false);
    }
  }

  /**
   * An update belongs to the name that the element had when it was made. Public properties go with
   * the new name, since a template that reuses the element may set them before the attribute.
   */
  rename(changeName: () => void): void {
    const batch = this.batch;
    const changed = Object.entries(this.read()).filter(([key]) => batch?.changes(key));
    const { declared } = this.#properties;
    const given = changed.filter(([key]) => declared.has(key) && !declared.get(key)!.state);
    const givenKeys = given.map(([key]) => key);
    if (given.length < changed.length) commitWithout(this.state, this.read(), givenKeys, batch!);
    changeName();
    writeProperties(this.#element, this.#properties, Object.fromEntries(given));
  }

  /** Notes that Lit has taken a request for an update, because `property` has changed if given. */
  noteRequest(property: PropertyKey | undefined): void {
    const cause = causes.current();
    if (property !== undefined && !this.isInitial && !this.#isApplying) {
      (this.batch ??= new Batch()).addChange(String(property), cause);
    } else if (cause) {
      (this.batch ??= new Batch()).addCause(cause);
    }
  }

  /** Runs `callback` once what has been set so far is published. */
  #afterPublish(callback: () => void): void {
    void this.#element.updateComplete.then(callback, (error: unknown) => {
      if (this.batch?.isSet) (this.#postponed ??= []).push(callback);
      else queueMicrotask(callback);
      // This callback has handled Lit's promise, so throw again to keep the error visible.
      throw error;
    });
  }
}
