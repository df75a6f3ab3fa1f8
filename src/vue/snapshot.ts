/**
 * A snapshot is a plain copy of a reactive value. It reuses the unchanged parts of the last
 * snapshot.
 */
import { toRaw, unref } from 'vue';
import { addEntries, emptyLike, entriesOf, isContainer, type Entry } from './containers.js';
import { foreign, lastSnapshots, markIfPlain } from './ownership.js';

function hasEntries(container: object, entries: readonly Entry[]): boolean {
  const present = entriesOf(container);
  return (
    present.length === entries.length &&
    present.every(
      ([key, value], at) => Object.is(key, entries[at]![0]) && Object.is(value, entries[at]![1]),
    )
  );
}

class Walk {
  /**
   * True if a container that holds itself has changed: its new copy then points at its old
   * snapshot.
   */
  isStale = false;
  readonly #results = new Map<object, object>();
  readonly #revisited = new Set<object>();
  readonly #reuses: boolean;

  constructor(reuses: boolean) {
    this.#reuses = reuses;
  }

  visit(value: unknown): unknown {
    if (typeof value !== 'object') return value;
    const view = unref(value);
    const raw = toRaw(view);
    if (!isContainer(raw)) return raw;
    const known = this.#results.get(raw);
    if (known) this.#revisited.add(raw);
    return known ?? this.#copy(raw, view!);
  }

  #copy(raw: object, view: object): object {
    const last = this.#reuses ? lastSnapshots.get(raw) : undefined;
    const copy = emptyLike(raw);
    this.#results.set(raw, last ?? copy);
    const entries = entriesOf(raw, view).map(([key, value]): Entry => [
      this.visit(key),
      this.visit(value),
    ]);
    if (last && hasEntries(last, entries)) return last;
    if (last && this.#revisited.has(raw)) this.isStale = true;
    addEntries(copy, entries);
    this.#results.set(raw, copy);
    lastSnapshots.set(raw, copy);
    foreign.add(copy);
    return copy;
  }
}

/** Reads all of `value`, so the running effect tracks it deeply. Class instances are not copied. */
export function snapshotOf(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  const walk = new Walk(true);
  const snapshot = walk.visit(value);
  return walk.isStale ? new Walk(false).visit(value) : snapshot;
}

/**
 * Marks a value from elsewhere as foreign, so that no state changes it in place. If the value holds
 * somebody's reactive state, returns a snapshot instead.
 */
export function asForeign(value: unknown): unknown {
  return markIfPlain(value) ? value : snapshotOf(value);
}
