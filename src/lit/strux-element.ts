/* oxlint-disable typescript/no-explicit-any -- An existing element's `state` may be anything. */
import { LitElement } from 'lit';
import type { StruxStatics } from '../core/binding/index.js';
import { extendElement } from './extend-element.js';
import type { StruxInstance } from './types.js';

const Base: typeof LitElement &
  StruxStatics &
  (new <State>() => LitElement & StruxInstance<State>) = /* @__PURE__ */ extendElement(
  LitElement,
) as never;

/**
 * A `LitElement` that publishes its reactive properties and `state`, and hears other components
 * through `componentTakesState`.
 *
 * @example
 * class Counter extends StruxElement<{ count: number }> {
 *   static struxName = 'Counter';
 *   state = { count: 0 };
 *   render() {
 *     const add = () => this.setState({ count: this.state.count + 1 });
 *     return html`<button @click=${add}>${this.state.count}</button>`;
 *   }
 * }
 */
export class StruxElement<State = any> extends Base<State> {}
