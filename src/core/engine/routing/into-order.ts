/** When the keys that `into` rules read last changed. Of two rules into one key, the later one wins. */
import type { ParsedRule, Slice } from '../../protocol/index.js';
import { getOwn } from '../../util/objects.js';

export class IntoOrder {
  /** By source and key, the store's version at the key's last change, or at first that of the slice. */
  readonly #times = new Map<string, Map<string, number>>();

  watch({ source, key }: ParsedRule, timeOfSlice: number): void {
    const times = this.#times.get(source) ?? new Map<string, number>();
    if (!times.has(key)) this.#times.set(source, times.set(key, timeOfSlice));
  }

  /** Call when the source has no rule left. */
  release(source: string): void {
    this.#times.delete(source);
  }

  get isEmpty(): boolean {
    return !this.#times.size;
  }

  has(source: string): boolean {
    return this.#times.size > 0 && this.#times.has(source);
  }

  noteWrite(source: string, state: Slice, stored: Slice | undefined, time: number): void {
    const times = this.#times.get(source)!;
    for (const key of Object.keys(state)) {
      const isSame = stored && Object.is(state[key], getOwn(stored, key));
      if (!isSame && times.has(key)) times.set(key, time);
    }
  }

  /** The time of the last change that one of these rules reads. */
  timeOf(rules: readonly ParsedRule[]): number {
    let latest = -1;
    for (const { source, key, into } of rules) {
      if (into) latest = Math.max(latest, this.#times.get(source)?.get(key) ?? -1);
    }
    return latest;
  }
}
