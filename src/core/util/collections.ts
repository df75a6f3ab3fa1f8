/** Adds an item to a map of sets. */
export function addToGroup<Key, Item>(groups: Map<Key, Set<Item>>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.add(item);
  else groups.set(key, new Set<Item>().add(item));
}

/** Removes an item from a map of sets, and then the set if that is empty. */
export function removeFromGroup<Key, Item>(
  groups: Map<Key, Set<Item>>,
  key: Key,
  item: Item,
): void {
  const group = groups.get(key);
  if (group?.delete(item) && !group.size) groups.delete(key);
}

/**
 * A map that keeps a single entry in its own fields. Most observers have one
 * rule and most updates set one key, and real maps for those would double their cost.
 */
export class SmallMap<Value> {
  #soleKey: string | undefined;
  #soleValue: Value | undefined;
  #map: Map<string, Value> | undefined;

  get isEmpty(): boolean {
    return this.#map ? !this.#map.size : this.#soleKey === undefined;
  }

  /** The value, if the map has only ever had one key at a time. */
  get sole(): Value | undefined {
    return this.#soleValue;
  }

  values(): Value[] {
    if (this.#map) return [...this.#map.values()];
    return this.isEmpty ? [] : [this.#soleValue!];
  }

  keys(): string[] {
    if (this.#map) return [...this.#map.keys()];
    return this.isEmpty ? [] : [this.#soleKey!];
  }

  get(key: string): Value | undefined {
    return key === this.#soleKey ? this.#soleValue : this.#map?.get(key);
  }

  set(key: string, value: Value): void {
    if (this.#soleKey !== undefined && this.#soleKey !== key) {
      this.#map = new Map([[this.#soleKey, this.#soleValue!]]);
      this.#soleKey = this.#soleValue = undefined;
    }
    if (this.#map) {
      this.#map.set(key, value);
    } else {
      this.#soleKey = key;
      this.#soleValue = value;
    }
  }

  delete(key: string): void {
    if (key === this.#soleKey) this.#soleKey = this.#soleValue = undefined;
    else this.#map?.delete(key);
  }
}
