import type { ReactiveElement } from 'lit';
import { setOwn, type Slice } from '../core/binding/index.js';
import type { Fields, Properties } from './read-state.js';

/** Sets those of `values` that are reactive properties and differ. Returns the others, if any. */
export function writeProperties(
  element: ReactiveElement,
  properties: Properties,
  values: Slice,
): Fields | undefined {
  let others: Fields | undefined;
  for (const key of Object.keys(values)) {
    const value = values[key];
    if (!properties.declared.has(key)) others = setOwn(others ?? {}, key, value);
    // Unlike an assignment, this passes over a property that has only a getter.
    else if (!hasValue(element, key, value)) Reflect.set(element, key, value);
  }
  return others;
}

export function hasValue(element: ReactiveElement, key: string, value: unknown): boolean {
  try {
    return Object.is((element as unknown as Fields)[key], value);
  } catch {
    return value === undefined;
  }
}
