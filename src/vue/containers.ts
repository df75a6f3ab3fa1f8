/**
 * A container is a plain object, array, map or set. Strux copies containers on their way into and
 * out of reactive state, and passes other values on. A `raw` container has no Vue proxy around it.
 */
import { shallowReadonly } from 'vue';
import { isObject, tagOf } from '../core/binding/index.js';

export type Entry = [key: unknown, value: unknown];

/** How many prototypes a plain container has. Unlike `instanceof`, a count works across iframes. */
const PLAIN_DEPTHS: Readonly<Record<string, number | undefined>> = {
  '[object Object]': 1,
  '[object Array]': 2,
  '[object Map]': 2,
  '[object Set]': 2,
};

const OWN_FIELD = { enumerable: true, writable: true, configurable: true };

/** Frozen values that a state's owner has put in. Strux leaves them whole, as `reactive` does. */
export const keptWhole = new WeakSet<object>();

/** Whether Strux copies `value`, which must not be a proxy. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false;
  // Vue makes no proxy of a component instance, a vnode or a `markRaw` value. Do not ask `reactive`:
  // Vue 3.5.0 would cache that proxy, and use it even if the user calls `markRaw` afterwards.
  if (Object.isExtensible(value) && shallowReadonly(value) === value) return false;
  if (keptWhole.has(value)) return false;
  let depth = 0;
  for (let above = Object.getPrototypeOf(value); above; above = Object.getPrototypeOf(above))
    depth++;
  return depth <= (PLAIN_DEPTHS[tagOf(value)] ?? -1);
}

export function isCollection(raw: object): raw is Map<unknown, unknown> | Set<unknown> {
  return !Array.isArray(raw) && !isObject(raw);
}

/** @param view `raw` itself, or its proxy if Vue is to track the reads. */
export function entriesOf(raw: object, view = raw): Entry[] {
  if (Array.isArray(raw) || isCollection(raw)) return Array.from((view as unknown[]).entries());
  const symbols = Object.getOwnPropertySymbols(raw).filter((symbol) =>
    Object.prototype.propertyIsEnumerable.call(raw, symbol),
  );
  return [...Object.keys(view), ...symbols].map((key) => [key, Reflect.get(view, key)]);
}

/** The descriptor of each key. An array, map or set counts as having only data. */
export function fieldsOf(raw: object): [key: unknown, field: PropertyDescriptor][] {
  if (!isObject(raw)) return entriesOf(raw).map(([key, value]) => [key, { value }]);
  return Reflect.ownKeys(raw).map((key) => [key, Object.getOwnPropertyDescriptor(raw, key)!]);
}

/** The entries that can be read without running a getter, which may throw in the middle of an update. */
export function dataOf(raw: object): Entry[] {
  if (!isObject(raw)) return entriesOf(raw);
  return fieldsOf(raw).map(([key, field]) => [key, field.enumerable ? field.value : undefined]);
}

export function emptyLike(raw: object): object {
  if (Array.isArray(raw)) return [];
  if (isCollection(raw)) return 'add' in raw ? new Set() : new Map();
  return Object.getPrototypeOf(raw) ? {} : Object.create(null);
}

export function addEntries(target: object, entries: readonly Entry[]): void {
  if (isCollection(target)) {
    for (const [key, value] of entries) {
      if ('add' in target) target.add(value);
      else target.set(key, value);
    }
    return;
  }
  for (const [key, value] of entries) {
    // Assigning to `__proto__` would set the target's prototype.
    if (key === '__proto__') Object.defineProperty(target, key, { ...OWN_FIELD, value });
    else (target as Record<PropertyKey, unknown>)[key as PropertyKey] = value;
  }
}
