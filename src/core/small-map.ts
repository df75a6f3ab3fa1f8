/**
 * A map that mostly has one entry, which it then keeps in its own fields. Most observers have one
 * rule and most updates set one key, and real maps for those would double their cost.
 */
export class SmallMap<Value> {
  #soleKey: string | undefined;
  #soleValue: Value | undefined;
  #map: Map<string, Value> | undefined;

  get isEmpty(): boolean {
    return this.#map ? !this.#map.size : this.#soleKey === undefined;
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
