/* oxlint-disable typescript/no-explicit-any -- TypeScript requires `any[]` of a mixin's base. */
import { notEqual, type ReactiveElement } from 'lit';
import {
  createBinding,
  declareClassRules,
  publishInstance,
  rejoin,
  rename,
} from '../core/binding.js';
import { currentCause, deeper, withCause } from '../core/cause.js';
import { checkSetState, isFunction, isObject, reject } from '../core/checks.js';
import { setOwn } from '../core/own.js';
import type { ComponentClass } from '../core/protocol.js';
import { pick } from '../core/publisher.js';
import { runtime } from '../core/runtime.js';
import type { StateUpdate, StruxInstance, StruxStatics } from './types.js';

const NAME_ATTRIBUTE = 'strux-name';

type ElementClass = abstract new (...args: any[]) => ReactiveElement;
type Fields = Record<string, unknown>;

/** An element's reactive properties, and the keys of `state` unless that is one of them. */
function readState(element: ReactiveElement, state: unknown): Fields {
  const properties = (element.constructor as typeof ReactiveElement).elementProperties;
  let values: Fields = {};
  for (const key of properties.keys()) {
    // A `#private` accessor is declared by name, but cannot be read from outside.
    if (typeof key === 'string' && key in element) {
      values = setOwn(values, key, (element as any)[key]);
    }
  }
  return { ...values, ...(properties.has('state') ? { state } : isObject(state) && state) };
}

/**
 * Adds Strux to any `ReactiveElement` class, for elements that cannot extend `StruxElement`.
 * A base that has Strux already is returned as it is.
 *
 * @example
 * class Cart extends withStrux(DesignSystemElement) {
 *   static struxName = 'Cart';
 * }
 */
export function withStrux<Base extends ElementClass, State = any>(
  base: Base,
): Base & StruxStatics & (abstract new (...args: any[]) => StruxInstance<State>);
export function withStrux(base: any): ElementClass {
  if (!base?.prototype?.addController) reject("withStrux's base", 'a ReactiveElement class', base);
  if (base.takesStateWhen) return base;

  // The class is anonymous, so that it takes the name of its base.
  return class extends (base as typeof ReactiveElement) {
    static takesStateWhen(rules: unknown, options?: unknown): () => void {
      return declareClassRules(this, rules, options);
    }

    static override get observedAttributes(): string[] {
      return [...super.observedAttributes, NAME_ATTRIBUTE];
    }

    declare state: Fields;

    /** A shadow root that exists this early came from a server. */
    #awaitsHydration = !!this.shadowRoot;
    // Hydration has to see the server's values, so it goes before anything that a handler sets.
    readonly #binding = createBinding(
      this as object,
      () => this.#awaitsHydration && this.performUpdate(),
    );
    #isSet = false;
    #isCommitted = false;
    /** `state` as it was before the first `setState`. */
    #first: { state: unknown } | undefined;

    constructor(...args: []) {
      super(...args);
      // An own property would hide a subclass's reactive property of that name.
      if (!('state' in (this as object))) this.state = {};
      // Catching up waits for the first update: what a handler set before it would count as
      // initial state and go unpublished, so that load order would matter.
      this.#binding.waiting = true;
      // Unlike `connectedCallback`, a controller waits for `defer-hydration` to be lifted.
      this.addController({
        // A server renderer can be told to call this, but connects nothing.
        hostConnected: () => this.isConnected && runtime.join(this.#binding),
        hostDisconnected: () => runtime.leave(this.#binding),
        // This precedes `firstUpdated` and `updated`, whose changes belong to the next update.
        hostUpdated: () => this.#commit(),
      });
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
      checkSetState(this.#binding.name, update, callback);
      const cause = currentCause();
      const patch = isFunction(update) ? update.call(this, this.state) : update;
      checkSetState(this.#binding.name, patch);
      if (patch) {
        this.#first ??= { state: this.state };
        this.state = { ...this.state, ...patch };
        this.#isSet = true;
        this.requestUpdate();
      }
      if (callback)
        void this.updateComplete.then(() => withCause(cause, () => callback.call(this)));
    }

    override requestUpdate(...args: Parameters<ReactiveElement['requestUpdate']>): void {
      super.requestUpdate(...args);
      // The base constructor calls this before the fields above exist.
      if (!(#binding in this) || !this.isUpdatePending) return;
      const [name, old] = args as [string, unknown];
      const property = (this.constructor as typeof ReactiveElement).elementProperties.get(name);
      this.#binding.cause = deeper(this.#binding.cause, currentCause());
      // Lit drops its own list of changed properties when `shouldUpdate` is false.
      this.#isSet ||=
        !!property &&
        !this.#binding.waiting &&
        (property.hasChanged ?? notEqual)((this as any)[name], old);
    }

    protected override performUpdate(): void {
      if (!this.isUpdatePending) return;
      this.#awaitsHydration = this.#isCommitted = false;
      withCause(this.#binding.cause, () => {
        super.performUpdate();
        // Controllers are not told of an update that skips rendering.
        if (!this.#isCommitted) this.#commit();
      });
    }

    #commit(): void {
      const binding = this.#binding;
      const { waiting } = binding;
      const isSet = this.#isSet;
      this.#isCommitted = true;
      this.#isSet = binding.waiting = false;
      binding.cause = undefined;
      binding.initial ??= pick(binding, readState(this, (this.#first ?? this).state));
      if (waiting && (this.constructor as ComponentClass).struxPublishInitial) {
        publishInstance(binding, readState(this, this.state), {});
      } else if (isSet) {
        publishInstance(binding, readState(this, this.state));
      }
      if (waiting) rejoin(binding);
    }
  };
}
