/**
 * React and Svelte set a property where an element has one, and else an attribute. Strux's `state`
 * must not swallow `<x-badge state="error">`, which a plain Lit element gets as an attribute.
 */
import type { ReactiveElement } from 'lit';
import { reportOnce } from '../core/binding/index.js';

interface Fiber {
  readonly pendingProps?: { readonly state?: unknown };
  readonly alternate?: Fiber | null;
}

/** React's private record of an element that it has rendered. */
function fiberOf(element: ReactiveElement): Fiber | undefined {
  const keys = Object.keys(element);
  const key = keys.find((name) => name.startsWith('__reactFiber$'));
  const fiber = key === undefined ? undefined : (Reflect.get(element, key) as Fiber);
  // React leaves a second private key, by which a change to the first one can be noticed.
  const isReacts = !!fiber || keys.some((name) => name.startsWith('__reactProps$'));
  if (isReacts && !fiber?.pendingProps) {
    reportOnce(
      '__reactFiber$',
      `This version of React keeps no __reactFiber$ with pendingProps on <${element.localName}>, so a state prop may replace the element's state. Set the attribute with setAttribute, or upgrade Strux.`,
    );
  }
  return fiber;
}

/** Whether React is setting `value` as a prop. No public API tells that from the element's own write. */
function isReactProp(element: ReactiveElement, value: unknown): boolean {
  const fiber = fiberOf(element);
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
