/** Reads and writes that treat `constructor` and `__proto__` as ordinary keys. */

type Fields = Readonly<Record<string, unknown>>;

export function getOwn<Value>(
  object: Readonly<Record<string, Value>>,
  key: string,
): Value | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Returns `object` with the entry set. Use the result: for `__proto__` it is a copy. */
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
