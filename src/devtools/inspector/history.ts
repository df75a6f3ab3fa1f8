/** The changes that the timeline shows. */
import type { RecordedChange, TracedChange } from '../trace/recorded-change.js';
import type { Activity } from './activity.js';

export const HISTORY_LIMIT = 500;

export interface Entry {
  readonly change: TracedChange;
  readonly time: number;
}

export interface NestedEntry {
  readonly entry: Entry;
  /** How many of the entry's causes are shown above it. */
  readonly depth: number;
}

export class History {
  entries: Entry[] = [];
  /** How many changes were recorded, including those that have been dropped since. */
  total = 0;
  isPaused = false;

  /** @param dropped How many changes came before these, too many to keep. */
  add(entries: readonly Entry[], dropped: number): void {
    if (this.isPaused) return;
    this.total += dropped + entries.length;
    this.entries = [...this.entries, ...entries].slice(-HISTORY_LIMIT);
  }

  clear(): void {
    this.entries = [];
    this.total = 0;
  }
}

/** The newest chain first, and within a chain each change after the one that caused it. */
export function nest(entries: readonly Entry[]): NestedEntry[] {
  const effects = new Map<number | undefined, Entry[]>();
  const roots: Entry[] = [];
  for (const entry of entries) {
    (effects.get(entry.change.cause?.id) ?? roots).push(entry);
    effects.set(entry.change.id, []);
  }
  const chainOf = (entry: Entry, depth: number): NestedEntry[] => [
    { entry, depth },
    ...effects.get(entry.change.id)!.flatMap((effect) => chainOf(effect, depth + 1)),
  ];
  return roots.reverse().flatMap((root) => chainOf(root, 0));
}

/** The changes since the last drawing. Of a burst, only those that can be shown are ever counted. */
export class Backlog {
  #kept: Array<{ readonly change: RecordedChange; readonly time: number }> = [];
  #dropped = 0;
  /** The last dropped change of each source, which still lights its part of the graph. */
  readonly #lastDropped = new Map<string, RecordedChange>();

  add(change: RecordedChange): void {
    if (this.#kept.push({ change, time: Date.now() }) <= HISTORY_LIMIT) return;
    const oldest = this.#kept.shift()!.change;
    this.#dropped++;
    this.#lastDropped.set(oldest.facts.source, oldest);
  }

  drainInto(history: History, activity: Activity): void {
    for (const change of this.#lastDropped.values()) activity.add(change.resolve());
    const entries = this.#kept.map(({ change, time }) => ({ change: change.resolve(), time }));
    for (const { change } of entries) activity.add(change);
    history.add(entries, this.#dropped);
    this.#kept = [];
    this.#dropped = 0;
    this.#lastDropped.clear();
  }
}
