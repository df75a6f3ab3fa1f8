import type { Adoption } from './adoption.js';
import type { Slice } from './protocol.js';

/** The adoptions of one instance that its framework has yet to commit. */
export class PendingAdoptions {
  /** Oldest first. */
  readonly #all = new Set<Adoption>();
  #resets = 0;
  /** The last result of `applyTo`, which keeps a burst of writes linear. */
  #known: { readonly from: Slice; to: Slice } | undefined;

  get isEmpty(): boolean {
    return !this.#all.size;
  }

  get hasReset(): boolean {
    return this.#resets > 0;
  }

  add(adoption: Adoption): void {
    this.#all.add(adoption);
    if (adoption.reset) this.#resets++;
    if (this.#known) this.#known.to = adoption.applyTo(this.#known.to);
  }

  /** What a state will be once they are all committed. */
  applyTo(from: Slice): Slice {
    if (this.#known?.from !== from) {
      this.#known = { from, to: [...this.#all].reduce((state, next) => next.applyTo(state), from) };
    }
    return this.#known.to;
  }

  withdraw(key: string): void {
    this.#known = undefined;
    for (const { values } of this.#all) delete values[key];
  }

  /** Returns false if it was committed before. */
  commit(adoption: Adoption): boolean {
    if (!this.#all.has(adoption)) return false;
    this.#known = undefined;
    for (const older of this.#all) {
      if (older === adoption) break;
      // React commits it later, and then applies this one on top again.
      older.giveWayTo(adoption);
    }
    if (adoption.reset) this.#resets--;
    return this.#all.delete(adoption);
  }
}
