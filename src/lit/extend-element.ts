import type { PropertyDeclaration, PropertyValues, ReactiveElement } from 'lit';
import { commitInstance, createBinding, declareClassRules, rename } from '../core/binding.js';
import { currentCause, withCause } from '../core/cause.js';
import { checkSetState, isObject } from '../core/checks.js';
import { setOwn } from '../core/own.js';
import type { MemberHandler } from '../core/protocol.js';
import { pick } from '../core/publisher.js';
import { runtime } from '../core/runtime.js';
import type { StateUpdate } from './types.js';

const NAME_ATTRIBUTE = 'strux-name';

type Fields = Record<string, unknown>;

/** An element's reactive properties, and the keys of `state` unless that is one of them. */
function readState(element: ReactiveElement, state: unknown): Fields {
  const properties = (element.constructor as typeof ReactiveElement).elementProperties;
  let values: Fields = {};
  for (const key of properties.keys()) {
    // A `#private` accessor is declared by name, but cannot be read from outside.
    if (typeof key === 'string' && key[0] !== '#') {
      values = setOwn(values, key, (element as unknown as Fields)[key]);
    }
  }
  if (properties.has('state')) values.state = state;
  else if (isObject(state)) for (const key in state) values = setOwn(values, key, state[key]);
  return values;
}

/** The subclass behind `StruxElement` and `withStrux`. types.ts documents its members. */
export function extendElement(base: typeof ReactiveElement): typeof ReactiveElement {
  // The class is anonymous, so that it takes the name of its base.
  return class extends base {
    static takesStateWhen(rules: unknown, options?: unknown): () => void {
      return declareClassRules(this, rules, options);
    }

    static override get observedAttributes(): string[] {
      return [...super.observedAttributes, NAME_ATTRIBUTE];
    }

    declare state: Fields;
    declare componentTakesState?: MemberHandler;

    /** A shadow root that exists this early came from a server. */
    #awaitsHydration = !!this.shadowRoot;
    readonly #binding = createBinding(this, (appState, source, diff) => {
      // Hydration has to see the server's values, so it goes before anything that a handler sets.
      if (this.#awaitsHydration) this.performUpdate();
      this.componentTakesState?.(appState, source, diff);
    });
    #isSet = false;
    /** `state` as it was before the first `setState`. */
    #first: { state: unknown } | undefined;

    constructor(...args: []) {
      super(...args);
      // An own property would hide a subclass's reactive property of that name.
      if (!('state' in (this as object))) this.state = {};
    }

    override connectedCallback(): void {
      super.connectedCallback();
      // A server renderer may call this but connects nothing. Under `defer-hydration` Lit has made
      // no render root, and the element joins at its first update instead.
      if (this.isConnected && this.renderRoot) runtime.join(this.#binding);
    }

    override disconnectedCallback(): void {
      super.disconnectedCallback();
      runtime.leave(this.#binding);
    }

    override attributeChangedCallback(
      name: string,
      old: string | null,
      value: string | null,
    ): void {
      super.attributeChangedCallback(name, old, value);
      if (name === NAME_ATTRIBUTE) rename(this.#binding, value);
    }

    setState(update: StateUpdate<Fields>, callback?: () => void): void {
      const cause = currentCause();
      const patch = typeof update === 'function' ? update.call(this, this.state) : update;
      checkSetState(this.#binding.name, patch, callback);
      if (patch) {
        this.#first ??= { state: this.state };
        this.state = { ...this.state, ...patch };
        this.#isSet = true;
        this.requestUpdate();
      }
      if (callback)
        void this.updateComplete.then(() => withCause(cause, () => callback.call(this)));
    }

    override requestUpdate(
      name?: PropertyKey,
      old?: unknown,
      ...rest: [PropertyDeclaration?]
    ): void {
      super.requestUpdate(name, old, ...rest);
      // The base constructor calls this before the fields above exist.
      if (!(#binding in this) || !this.isUpdatePending) return;
      this.#binding.cause ??= currentCause();
      // Lit drops its own list of changed properties when `shouldUpdate` is false.
      if (name && this.#binding.initial) {
        const now = this[name as keyof this];
        this.#isSet ||= rest[0]?.hasChanged?.(now, old) ?? !Object.is(now, old);
      }
    }

    protected override update(changed: PropertyValues): void {
      super.update(changed);
      // This precedes `firstUpdated` and `updated`, whose changes belong to the next update.
      this.#commit();
    }

    protected override performUpdate(): void {
      if (!this.isUpdatePending) return;
      this.#awaitsHydration = false;
      withCause(this.#binding.cause, () => {
        try {
          super.performUpdate();
          // An update that skips rendering has not called `update`.
          if (!this.isUpdatePending && (this.#isSet || !this.#binding.initial)) this.#commit();
        } finally {
          // Catching up has waited for this: what a handler set before the first update would count
          // as initial state and go unpublished, so that load order would matter.
          if (this.#binding.waiting) {
            this.#binding.waiting = false;
            if (this.isConnected) runtime.join(this.#binding);
          }
        }
      });
    }

    #commit(): void {
      const isSet = this.#isSet;
      this.#isSet = false;
      this.#binding.initial ??= pick(this.#binding, readState(this, (this.#first ?? this).state));
      commitInstance(this.#binding, isSet && readState(this, this.state));
    }
  };
}
