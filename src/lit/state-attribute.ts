/**
 * React sets a property where an element has one, and else an attribute. Strux's `state`
 * must not swallow `<x-badge state="error">`, which a plain Lit element gets as an attribute.
 */
import type { ReactiveElement } from 'lit';

interface Fiber {
  readonly pendingProps?: { readonly state?: unknown };
  readonly alternate?: Fiber | null;
}

/** Nothing but React's own record on the node tells its write from the element's. Tests pin it. */
function isReactProp(element: ReactiveElement, value: unknown): boolean {
  const key = Object.keys(element).find((name) => name.startsWith('__reactFiber$'));
  const fiber = key === undefined ? undefined : (Reflect.get(element, key) as Fiber);
  const given = [fiber, fiber?.alternate].map((version) => version?.pendingProps?.state);
  return given.includes(value) && given.some((prop) => prop !== undefined);
}

/** Sets the attribute as React would, and returns true, if `value` was meant for it. */
export function takeAsAttribute(element: ReactiveElement, value: unknown): boolean {
  if (Object(value) === value || !isReactProp(element, value)) return false;
  if (value == null || value === false) element.removeAttribute('state');
  else element.setAttribute('state', value === true ? '' : `${value as string}`);
  return true;
}
