import type { PropertyDeclaration, PropertyValues, ReactiveElement } from 'lit';
import { declareClassRules } from '../core/binding.js';
import { runtime } from '../core/runtime.js';
import { ElementBinding } from './element-binding.js';
import { checkLitVersion } from './needs-lit-3.js';
import type { Fields } from './read-state.js';
import type { StateUpdate } from './types.js';
import { withState } from './with-state.js';

const NAME_ATTRIBUTE = 'strux-name';

function compare(options: PropertyDeclaration, now: unknown, old: unknown): boolean {
  return options.hasChanged ? options.hasChanged(now, old) : !Object.is(now, old);
}

/** The same options, which also say what their `hasChanged` has found. */
function watchComparison(
  options: PropertyDeclaration,
  onCompared: (hasChanged: boolean) => boolean,
): PropertyDeclaration {
  const watched: Record<string, unknown> = {};
  // Lit's decorators make options that inherit most of their fields.
  for (const field in options) watched[field] = options[field as keyof PropertyDeclaration];
  watched.hasChanged = (now: unknown, old: unknown) => onCompared(compare(options, now, old));
  return watched;
}

/** The subclass behind `StruxElement` and `withStrux`. types.ts documents its members. */
export function extendElement(base: typeof ReactiveElement): typeof ReactiveElement {
  checkLitVersion('strux');
  // The class is anonymous, so that it takes the name of its base.
  return class extends withState(base) {
    static takesStateWhen(rules: unknown, options?: unknown): () => void {
      return declareClassRules(this, rules, options);
    }

    static override get observedAttributes(): string[] {
      return [...super.observedAttributes, NAME_ATTRIBUTE];
    }

    declare state: Fields;

    readonly #binding: ElementBinding = new ElementBinding(this);

    override connectedCallback(): void {
      super.connectedCallback();
      // A server renderer may call this but connects nothing. Under `defer-hydration` Lit has made
      // no render root, and the element joins at its first update instead.
      if (!this.isConnected || !this.renderRoot) return;
      this.#binding.sync();
      runtime.join(this.#binding);
    }

    override disconnectedCallback(): void {
      super.disconnectedCallback();
      this.#binding.leave();
    }

    override attributeChangedCallback(
      name: string,
      old: string | null,
      value: string | null,
    ): void {
      super.attributeChangedCallback(name, old, value);
      // A template makes an empty attribute of `undefined`.
      if (name === NAME_ATTRIBUTE) this.#binding.rename(value || null);
    }

    setState(update: StateUpdate<Fields>, callback?: () => void): void {
      this.#binding.setState(update, callback);
    }

    /** Lit drops its own list of changed properties when `shouldUpdate` is false. */
    override requestUpdate(
      name?: PropertyKey,
      old?: unknown,
      options?: PropertyDeclaration,
      ...rest: []
    ): void {
      // The base constructor calls this before the fields above exist.
      if (!(#binding in this)) return super.requestUpdate(name, old, options, ...rest);
      const binding = this.#binding;
      if (name === undefined || binding.isInitial || !this.isUpdatePending) {
        super.requestUpdate(name, old, options, ...rest);
        if (this.isUpdatePending) binding.noteRequest(name);
        return;
      }
      // With an update pending already, only Lit's own comparison shows whether this is a change.
      const declared = options ?? (this.constructor as typeof base).getPropertyOptions(name);
      let hasChanged: boolean | undefined;
      const watched = watchComparison(declared, (verdict) => (hasChanged = verdict));
      super.requestUpdate(name, old, watched, ...rest);
      // A base class may not pass the options on.
      hasChanged ??= compare(declared, this[name as keyof this], old);
      binding.noteRequest(hasChanged ? name : undefined);
    }

    protected override update(changed: PropertyValues): void {
      const binding = this.#binding;
      binding.willRender();
      super.update(changed);
      // This precedes `firstUpdated` and `updated`, whose changes belong to the next update.
      binding.commit();
    }

    protected override performUpdate(): void {
      if (!this.isUpdatePending) return super.performUpdate();
      // Lit awaits what a base class returns here, though its types no longer say so.
      return this.#binding.perform(() => super.performUpdate()) as void;
    }
  };
}
