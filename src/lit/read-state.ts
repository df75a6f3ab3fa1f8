import type { ReactiveElement } from 'lit';
import { isObject } from '../core/checks.js';
import { setOwn } from '../core/own.js';

export type Fields = Record<string, unknown>;

/** An element's reactive properties, and the keys of `state` unless that is one of them. */
export function readState(element: ReactiveElement, state: unknown): Fields {
  const properties = (element.constructor as typeof ReactiveElement).elementProperties;
  let values: Fields = {};
  for (const key of properties.keys()) {
    // A `#private` accessor is declared by name, but cannot be read from outside.
    if (typeof key === 'string' && key[0] !== '#') {
      values = setOwn(values, key, (element as unknown as Fields)[key]);
    }
  }
  if (properties.has('state')) values.state = state;
  else if (isObject(state)) for (const key in state) values = setOwn(values, key, state[key]);
  return values;
}
