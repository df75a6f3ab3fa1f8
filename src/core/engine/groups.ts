/** Adds `item` to the set under `key`, or removes it. The map keeps no empty set. */
export function setGrouped<Key, Item>(
  groups: Map<Key, Set<Item>>,
  key: Key,
  item: Item,
  isIncluded: boolean,
): Set<Item> {
  const group = groups.get(key) ?? new Set();
  if (isIncluded) group.add(item);
  else group.delete(item);
  if (group.size) groups.set(key, group);
  else groups.delete(key);
  return group;
}
