/** Reads and writes that treat `constructor` and `__proto__` as ordinary keys. */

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
