import { causes, setOwn, type Cause, type Slice } from '../src/core/binding/index.js';

export type Patch = Slice | null | undefined;

export type Updater = (this: unknown, state: Slice, props: Slice) => Patch;

/** One call of a class's `setState`. */
export interface ClassUpdate {
  readonly given: Patch | Updater;
  readonly cause: Cause | undefined;
  /** Behind a pending transition, React applies a committed update again at each render. That is no news. */
  isCommitted: boolean;
  /** The update's patch when React last applied it, and its patch when it was last published. */
  latestPatch: Patch;
  publishedPatch: Patch;
}

export function createUpdate(given: Patch | Updater): ClassUpdate {
  const cause = causes.current();
  return { given, cause, isCommitted: false, latestPatch: null, publishedPatch: null };
}

/**
 * An updater that React runs again builds its objects anew. Until the pending transition commits,
 * those objects stand for the published ones. Otherwise each later publish would take them for changes.
 */
export class Reruns {
  /** By key, the published value for each object that a rerun has built. */
  readonly #originals = new Map<string, WeakMap<object, unknown>>();
  /** The updates that the latest render has run on top of an uncommitted update. */
  #renewed: ClassUpdate[] = [];
  #hasRepeats = false;

  startRender(): void {
    this.#renewed = [];
    this.#hasRepeats = false;
  }

  /** @param followsNews Whether an update that is yet to be committed has come before this one. */
  note(update: ClassUpdate, followsNews: boolean): void {
    if (followsNews) return void this.#renewed.push(update);
    this.#hasRepeats = true;
    for (const [key, value] of Object.entries(update.latestPatch ?? {})) {
      const original = update.publishedPatch?.[key];
      if (Object(value) !== value || Object(original) !== original) continue;
      const originals = this.#originals.get(key) ?? new WeakMap();
      // An updater that passes a value on has published the rerun of an earlier one.
      originals.set(value as object, originals.get(original as object) ?? original);
      this.#originals.set(key, originals);
    }
  }

  /** Returns false once no transition is pending before any committed update. */
  commit(): boolean {
    for (const update of this.#renewed) update.publishedPatch = update.latestPatch;
    this.#renewed = [];
    return this.#hasRepeats;
  }

  restore(state: Record<string, unknown>): Slice {
    for (const [key, originals] of this.#originals) {
      const value = state[key] as object;
      if (originals.has(value)) state = setOwn(state, key, originals.get(value));
    }
    return state;
  }
}
