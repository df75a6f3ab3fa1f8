import type { Slice, Slices } from '../protocol.js';

/** The store as one plain object, which is only copied when it is read after a write. */
export class Root {
  #built: Slices;
  readonly #written = new Map<string, Slice>();
  readonly #dropped = new Set<string>();
  #hasNewName = false;

  constructor(built: Slices) {
    this.#built = built;
  }

  /** Replaces a slice, or with `undefined` drops it. */
  write(name: string, slice: Slice | undefined): void {
    const isBuilt = Object.hasOwn(this.#built, name);
    if (slice) {
      this.#written.set(name, slice);
      this.#hasNewName ||= !isBuilt;
    } else {
      this.#written.delete(name);
      if (isBuilt) this.#dropped.add(name);
    }
  }

  read(): Slices {
    if (!this.#written.size && !this.#dropped.size) return this.#built;
    // Assignment would mistake `__proto__` for the prototype.
    const canAssign =
      !this.#hasNewName && !this.#dropped.size && !Object.hasOwn(this.#built, '__proto__');
    this.#built = canAssign ? this.#copyWithSameNames() : this.#copyWithOtherNames();
    this.#written.clear();
    return this.#built;
  }

  /** V8 clones a wide object some 50 times faster through `Object.assign` than through a spread. */
  #copyWithSameNames(): Slices {
    const copy: Record<string, Slice> = Object.assign({}, this.#built);
    for (const [name, slice] of this.#written) copy[name] = slice;
    return copy;
  }

  /** Assigning a new key, or deleting one, makes a dictionary, which has no fast clone. */
  #copyWithOtherNames(): Slices {
    const kept: Record<string, Slice> = this.#dropped.size ? { ...this.#built } : this.#built;
    for (const name of this.#dropped) delete kept[name];
    this.#dropped.clear();
    this.#hasNewName = false;
    return { ...kept, ...Object.fromEntries(this.#written) };
  }
}
