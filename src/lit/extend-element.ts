import type { PropertyDeclaration, PropertyValues, ReactiveElement } from 'lit';
import { declareClassRules, swapCause } from '../core/binding/index.js';
import { ElementBinding } from './element-binding.js';
import { checkLitVersion } from './needs-lit-3.js';
import type { Fields } from './read-state.js';
import type { StateUpdate } from './types.js';
import { withState } from './with-state.js';

const NAME_ATTRIBUTE = 'strux-name';

function compare(options: PropertyDeclaration, now: unknown, old: unknown): boolean {
  return options.hasChanged ? options.hasChanged(now, old) : !Object.is(now, old);
}

/** Copies a property's options, so that `onCompared` learns what their `hasChanged` has found. */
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
      // no render root, and the element connects at its first update instead.
      if (!this.isConnected || !this.renderRoot) return;
      this.#binding.connect();
    }

    override disconnectedCallback(): void {
      super.disconnectedCallback();
      this.#binding.disconnect();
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
      this.#binding.host.setState(update, callback);
    }

    /** Notes each changed property, since Lit drops its own list when `shouldUpdate` is false. */
    override requestUpdate(
      name?: PropertyKey,
      old?: unknown,
      options?: PropertyDeclaration,
      ...rest: []
    ): void {
      // The base constructor calls this before the fields above exist.
      if (!(#binding in this)) return super.requestUpdate(name, old, options, ...rest);
      const { host } = this.#binding;
      if (name === undefined || host.isInitial || !this.isUpdatePending) {
        super.requestUpdate(name, old, options, ...rest);
        if (this.isUpdatePending) host.noteRequest(name);
        return;
      }
      // With an update pending already, only Lit's own comparison shows whether this is a change.
      const declared = options ?? (this.constructor as typeof base).getPropertyOptions(name);
      let hasChanged: boolean | undefined;
      const watched = watchComparison(declared, (verdict) => (hasChanged = verdict));
      super.requestUpdate(name, old, watched, ...rest);
      // A base class may not pass the options on.
      hasChanged ??= compare(declared, this[name as keyof this], old);
      host.noteRequest(hasChanged ? name : undefined);
    }

    protected override update(changed: PropertyValues): void {
      const binding = this.#binding;
      binding.willRender();
      super.update(changed);
      // Commit before `firstUpdated` and `updated`, whose changes belong to the next update.
      binding.host.commit();
    }

    protected override performUpdate(): void {
      if (!this.isUpdatePending) return super.performUpdate();
      const binding = this.#binding;
      const outer = swapCause(binding.startUpdate());
      try {
        // Lit awaits what a base class returns here, though its types no longer say so.
        return binding.endUpdate(super.performUpdate()) as void;
      } catch (error) {
        binding.fail(error);
      } finally {
        swapCause(outer);
      }
    }
  };
}
