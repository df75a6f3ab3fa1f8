/**
 * React and Svelte set a property where an element has one, and else an attribute. Strux's `state`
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

function observesState(element: ReactiveElement): boolean {
  return (element.constructor as typeof ReactiveElement).observedAttributes.includes('state');
}

/** The elements that a template has given the attribute, and will give its later values. */
const templated = new WeakSet<ReactiveElement>();

/** Svelte clones its elements, and sets their props between their constructor and their mount. */
function isTemplateProp(element: ReactiveElement, wasUpgraded: boolean): boolean {
  const isUnmounted = !element.isConnected && !element.hasUpdated;
  if (wasUpgraded && isUnmounted && element.matches(':defined')) templated.add(element);
  return templated.has(element);
}

/**
 * Sets the attribute as the framework would, and returns true, if `value` was meant for it.
 *
 * @param wasUpgraded Whether the element was there before its constructor ran.
 */
export function takeAsAttribute(
  element: ReactiveElement,
  value: unknown,
  wasUpgraded: boolean,
): boolean {
  if (Object(value) === value) return false;
  const isMeant =
    isReactProp(element, value) ||
    isTemplateProp(element, wasUpgraded) ||
    (element.isConnected && observesState(element));
  if (!isMeant) return false;
  if (value == null || value === false) element.removeAttribute('state');
  else element.setAttribute('state', value === true ? '' : `${value as string}`);
  return true;
}
