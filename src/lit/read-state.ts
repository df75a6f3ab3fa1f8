import type { PropertyDeclaration, ReactiveElement } from 'lit';
import { isObject, setOwn } from '../core/binding/index.js';

export type Fields = Record<string, unknown>;

/** The reactive properties of an element class that can be read from outside. */
export interface Properties {
  readonly declared: ReadonlyMap<PropertyKey, PropertyDeclaration>;
  /** How many properties were declared when `names` was listed. */
  size: number;
  names: readonly string[];
}

const propertiesByClass = new WeakMap<object, Properties>();

export function propertiesOf(element: ReactiveElement): Properties {
  const type = element.constructor as typeof ReactiveElement;
  let properties = propertiesByClass.get(type);
  if (!properties) {
    properties = { declared: type.elementProperties, size: 0, names: [] };
    propertiesByClass.set(type, properties);
  }
  return properties;
}

/** Whether `state` is an object whose keys count as the element's own. */
export function hasMergedState(properties: Properties, state: unknown): state is Fields {
  return isObject(state) && !properties.declared.has('state');
}

function namesOf(properties: Properties): readonly string[] {
  const { declared } = properties;
  if (properties.size !== declared.size) {
    properties.size = declared.size;
    // A `#private` accessor is declared by name too.
    properties.names = [...declared.keys()].filter(
      (key): key is string => typeof key === 'string' && key[0] !== '#',
    );
  }
  return properties.names;
}

/** An element's reactive properties, and the keys of `state` unless that is one of them. */
export function readState(
  element: ReactiveElement,
  properties: Properties,
  state: unknown,
): Fields {
  let values: Fields = {};
  for (const key of namesOf(properties)) {
    try {
      values = setOwn(values, key, key === 'state' ? state : (element as unknown as Fields)[key]);
    } catch {
      // A getter may have no value for the present state. Lit would not have called that getter.
    }
  }
  let isMerged: boolean | undefined;
  for (const key in state as Fields) {
    // Check inside the loop for speed, since most elements leave `state` empty.
    if (!(isMerged ??= hasMergedState(properties, state))) break;
    values = setOwn(values, key, (state as Fields)[key]);
  }
  return values;
}
