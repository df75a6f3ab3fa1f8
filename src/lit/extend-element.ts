import type { PropertyDeclaration, PropertyValues, ReactiveElement } from 'lit';
import { declareClassRules } from '../core/binding.js';
import { checkSetState } from '../core/checks.js';
import { runtime } from '../core/runtime.js';
import { ElementBinding } from './element-binding.js';
import type { Fields } from './read-state.js';
import type { StateUpdate } from './types.js';

const NAME_ATTRIBUTE = 'strux-name';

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

    readonly #binding: ElementBinding = new ElementBinding(this);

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
      if (name === NAME_ATTRIBUTE) this.#binding.rename(value);
    }

    setState(update: StateUpdate<Fields>, callback?: () => void): void {
      const { cause } = runtime.current;
      const patch = typeof update === 'function' ? update.call(this, this.state) : update;
      checkSetState(this.#binding.name, patch, callback);
      if (patch) {
        this.#binding.notePatch(patch);
        this.state = { ...this.state, ...patch };
        this.requestUpdate();
      }
      if (callback) {
        void this.updateComplete.then(() => runtime.withCause(cause, () => callback.call(this)));
      }
    }

    override requestUpdate(
      name?: PropertyKey,
      old?: unknown,
      ...rest: [PropertyDeclaration?]
    ): void {
      super.requestUpdate(name, old, ...rest);
      // The base constructor calls this before the fields above exist.
      if (!(#binding in this) || !this.isUpdatePending) return;
      // Lit drops its own list of changed properties when `shouldUpdate` is false.
      const now = name && this.#binding.initial && this[name as keyof this];
      const hasChanged =
        name && this.#binding.initial && (rest[0]?.hasChanged?.(now, old) ?? !Object.is(now, old));
      this.#binding.noteRequest(hasChanged ? name : undefined);
    }

    protected override update(changed: PropertyValues): void {
      super.update(changed);
      // This precedes `firstUpdated` and `updated`, whose changes belong to the next update.
      this.#binding.commit();
    }

    protected override performUpdate(): void {
      if (this.isUpdatePending) this.#binding.perform(() => super.performUpdate());
    }
  };
}
