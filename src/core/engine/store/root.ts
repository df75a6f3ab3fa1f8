import type { Slice, Slices } from '../../protocol/index.js';

/**
 * Up to about this many keys V8 gives an object a shape, which `Object.assign` clones some 50 times
 * faster than anything else. A larger object is a dictionary, and is quickest to build as one.
 */
const MAX_NAMES_WITH_SHAPE = 1000;

/** The store as one plain object, which is only copied when it is read after a write. */
export class Root {
  #built: Slices;
  readonly #written = new Map<string, Slice>();
  readonly #dropped = new Set<string>();
  /** Whether the built root has a shape that the next one can share. */
  #canClone = false;

  constructor(built: Slices) {
    this.#built = built;
  }

  /** A root that starts as this one is now. */
  fork(): Root {
    const fork = new Root(this.read());
    fork.#canClone = this.#canClone;
    return fork;
  }

  /** Replaces a slice, or with `undefined` drops it. */
  write(name: string, slice: Slice | undefined): void {
    if (slice) {
      this.#written.set(name, slice);
      this.#canClone &&= Object.hasOwn(this.#built, name);
    } else {
      this.#written.delete(name);
      if (Object.hasOwn(this.#built, name)) this.#dropped.add(name);
      this.#canClone = false;
    }
  }

  read(): Slices {
    if (!this.#written.size && !this.#dropped.size) return this.#built;
    this.#built = this.#canClone ? this.#clone() : this.#rebuild();
    this.#written.clear();
    return this.#built;
  }

  #clone(): Slices {
    const copy: Record<string, Slice> = Object.assign({}, this.#built);
    for (const [name, slice] of this.#written) copy[name] = slice;
    return copy;
  }

  #rebuild(): Slices {
    const kept = Object.keys(this.#built).filter((name) => !this.#dropped.has(name));
    this.#dropped.clear();
    // An object without a prototype is a dictionary from the start, and `__proto__` is an ordinary key.
    const copy: Record<string, Slice> = Object.create(null);
    for (const name of kept) copy[name] = this.#built[name]!;
    let size = kept.length;
    for (const [name, slice] of this.#written) {
      if (!copy[name]) size++;
      copy[name] = slice;
    }
    this.#canClone = size <= MAX_NAMES_WITH_SHAPE && !copy['__proto__'];
    return this.#canClone ? { ...copy } : Object.setPrototypeOf(copy, Object.prototype);
  }
}
