/* oxlint-disable typescript/no-explicit-any -- TypeScript requires `any[]` of a mixin's base. */
import type { ReactiveElement } from 'lit';
import { reject, type StruxStatics } from '../core/binding/index.js';
import { extendElement } from './extend-element.js';
import type { StruxInstance } from './types.js';

type ElementClass = abstract new (...args: any[]) => ReactiveElement;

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
  return base.takesStateWhen ? base : extendElement(base);
}
