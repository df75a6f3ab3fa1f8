/** Maps of sets, which keep no empty set. */

export function addToGroup<Key, Item>(groups: Map<Key, Set<Item>>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.add(item);
  else groups.set(key, new Set<Item>().add(item));
}

export function removeFromGroup<Key, Item>(
  groups: Map<Key, Set<Item>>,
  key: Key,
  item: Item,
): void {
  const group = groups.get(key);
  if (group?.delete(item) && !group.size) groups.delete(key);
}
