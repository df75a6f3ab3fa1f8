import type { ReactiveElement } from 'lit';
import { isObject } from '../core/checks.js';
import { setOwn } from '../core/own.js';

export type Fields = Record<string, unknown>;

/**
 * An element's reactive properties, and the keys of `state` unless that is one of them.
 *
 * @param only Spares the getters of any other properties.
 */
export function readState(
  element: ReactiveElement,
  state: unknown,
  only: readonly string[] | undefined,
): Fields {
  const properties = (element.constructor as typeof ReactiveElement).elementProperties;
  let values: Fields = {};
  for (const key of properties.keys()) {
    // A `#private` accessor is declared by name, but cannot be read from outside.
    if (typeof key !== 'string' || key[0] === '#' || (only && !only.includes(key))) continue;
    try {
      values = setOwn(values, key, key === 'state' ? state : (element as unknown as Fields)[key]);
    } catch {
      // A getter may have no value for the present state. Lit would not have asked it.
    }
  }
  if (isObject(state) && !properties.has('state')) {
    for (const key in state) values = setOwn(values, key, state[key]);
  }
  return values;
}
