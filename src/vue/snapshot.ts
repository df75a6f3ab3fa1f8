/** A snapshot is a plain copy of a reactive value, which reuses the last snapshot's unchanged parts. */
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

/** @param reusesParts Whether an unchanged container keeps its last snapshot. */
function takeSnapshot(root: unknown, reusesParts: boolean): unknown {
  const results = new Map<object, object>();
  const revisited = new Set<object>();
  /** True if a container that holds itself has changed, so that its copy holds its old snapshot. */
  let isStale = false;

  function visit(value: unknown): unknown {
    if (typeof value !== 'object') return value;
    const view = unref(value);
    const raw = toRaw(view);
    if (!isContainer(raw)) return raw;
    const known = results.get(raw);
    if (known) revisited.add(raw);
    return known ?? copyOf(raw, view!);
  }

  function copyOf(raw: object, view: object): object {
    const last = reusesParts ? lastSnapshots.get(raw) : undefined;
    const copy = emptyLike(raw);
    results.set(raw, last ?? copy);
    const entries = entriesOf(raw, view).map(([key, value]): Entry => [visit(key), visit(value)]);
    if (last && hasEntries(last, entries)) return last;
    if (last && revisited.has(raw)) isStale = true;
    addEntries(copy, entries);
    results.set(raw, copy);
    lastSnapshots.set(raw, copy);
    foreign.add(copy);
    return copy;
  }

  const snapshot = visit(root);
  return isStale ? takeSnapshot(root, false) : snapshot;
}

/** Reads all of `value`, so the running effect tracks it deeply. Class instances are not copied. */
export function snapshotOf(value: unknown): unknown {
  return typeof value === 'object' ? takeSnapshot(value, true) : value;
}

/**
 * Marks a value from elsewhere as foreign, so that no state changes it in place. If the value holds
 * somebody's reactive state, returns a snapshot instead.
 */
export function asForeign(value: unknown): unknown {
  return markIfPlain(value) ? value : snapshotOf(value);
}
