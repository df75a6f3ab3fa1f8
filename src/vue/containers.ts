/** The values that are copied on their way into and out of reactive state, behind one interface. */
import { tagOf } from '../core/checks.js';

export type Entry = [key: unknown, value: unknown];

/** How many prototypes each kind has. Counting them also works for the values of another frame. */
const PLAIN_DEPTHS: Readonly<Record<string, number | undefined>> = {
  '[object Object]': 1,
  '[object Array]': 2,
  '[object Map]': 2,
  '[object Set]': 2,
};

const OWN_FIELD = { enumerable: true, writable: true, configurable: true };

/** A plain object, array, map or set, that `markRaw` has not opted out. Pass no proxy. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || !value || '__v_skip' in value) return false;
  let depth = 0;
  for (let above = Object.getPrototypeOf(value); above; above = Object.getPrototypeOf(above))
    depth++;
  return depth <= (PLAIN_DEPTHS[tagOf(value)] ?? -1);
}

export function isCollection(raw: object): raw is Map<unknown, unknown> | Set<unknown> {
  return !Array.isArray(raw) && tagOf(raw) !== '[object Object]';
}

/** @param view `raw` itself, or a proxy of it through which the reads are tracked. */
export function entriesOf(raw: object, view = raw): Entry[] {
  if (Array.isArray(raw) || isCollection(raw)) return Array.from((view as unknown[]).entries());
  const symbols = Object.getOwnPropertySymbols(raw).filter((symbol) =>
    Object.prototype.propertyIsEnumerable.call(raw, symbol),
  );
  return [...Object.keys(view), ...symbols].map((key) => [key, Reflect.get(view, key)]);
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
    // An assignment would set the prototype.
    if (key === '__proto__') Object.defineProperty(target, key, { ...OWN_FIELD, value });
    else (target as Record<PropertyKey, unknown>)[key as PropertyKey] = value;
  }
}
