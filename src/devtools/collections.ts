/** The map's value for a key. If the key has none, `create` makes one, and the map keeps that. */
export function getOrCreate<Key, Value>(
  map: Map<Key, Value>,
  key: Key,
  create: () => NoInfer<Value>,
): Value {
  return map.get(key) ?? map.set(key, create()).get(key)!;
}

/** `Map.groupBy`, which not every supported browser has. */
export function groupBy<Key, Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** One key for two names, such as a source and its observer. */
export function pairId(first: string, second: string): string {
  return JSON.stringify([first, second]);
}
