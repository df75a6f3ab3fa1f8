import type { Cause, Slice } from '../src/core/protocol.js';

export type Patch = Slice | null | undefined;

export type Updater = (this: unknown, state: Slice, props: Slice) => Patch;

function isShallowEqual(first: Slice | null, second: Slice | null): boolean {
  if (first === second) return true;
  if (!first || !second) return false;
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    keys.every((key) => Object.hasOwn(second, key) && Object.is(first[key], second[key]))
  );
}

/** One call of a class's `setState`. */
export class ClassUpdate {
  readonly cause: Cause | undefined;
  /** Behind a pending transition, React applies it again at each render. That is no news. */
  isCommitted = false;
  readonly #given: Patch | Updater;
  #lastRun: { readonly state: Slice; readonly props: Slice; readonly patch: Patch } | undefined;

  constructor(given: Patch | Updater, cause: Cause | undefined) {
    this.#given = given;
    this.cause = cause;
  }

  patchFor(instance: unknown, state: Slice, props: Slice): Patch {
    if (typeof this.#given !== 'function') return this.#given;
    const last = this.isCommitted && this.#lastRun;
    // Run again, it would build new objects, which the next publish would take for changes.
    if (last && isShallowEqual(last.state, state) && isShallowEqual(last.props, props)) {
      return last.patch;
    }
    const patch = this.#given.call(instance, state, props);
    // What a render that is still pending has made must not displace what was published.
    if (!last) this.#lastRun = { state, props, patch };
    return patch;
  }
}
