/** Helpers for plain objects. They treat `constructor` and `__proto__` as ordinary keys. */

type Fields = Readonly<Record<string, unknown>>;

export function getOwn<Value>(
  object: Readonly<Record<string, Value>>,
  key: string,
): Value | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Returns `object` with the entry set. Use the result, which is a copy if the key is `__proto__`. */
export function setOwn<Value>(
  object: Record<string, Value>,
  key: string,
  value: Value,
): Record<string, Value> {
  if (key === '__proto__') return { ...object, [key]: value };
  object[key] = value;
  return object;
}

export function isShallowEqual(first: Fields | null, second: Fields | null): boolean {
  if (first === second) return true;
  if (!first || !second) return false;
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    keys.every((key) => Object.hasOwn(second, key) && Object.is(first[key], second[key]))
  );
}

/** Those of `values` that `state` does not have already, if any. */
export function differing(values: Fields, state: Fields | null): Fields | undefined {
  let news: Record<string, unknown> | undefined;
  for (const key of Object.keys(values)) {
    const value = values[key];
    if (!Object.is(value, state ? getOwn(state, key) : undefined))
      news = setOwn(news ?? {}, key, value);
  }
  return news;
}

/** Those entries of `fields` that have one of `keys`, or without such a list `fields` itself. */
export function pick(fields: Fields, keys: readonly string[] | undefined): Fields {
  return keys
    ? Object.fromEntries(Object.entries(fields).filter(([key]) => keys.includes(key)))
    : fields;
}

/**
 * Adds the method by which RxJS and its like find an observable. Those libraries look under
 * `Symbol.observable` if a polyfill was there when they loaded, and else under a string.
 */
export function withObservableKeys<Target extends object, Observable>(
  target: Target,
  getObservable: () => Observable,
): Target & { [Symbol.observable](): Observable } {
  return Object.assign(target, {
    '@@observable': getObservable,
    [Symbol.observable ?? '@@observable']: getObservable,
  }) as never;
}
