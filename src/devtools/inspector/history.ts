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
  /** How many of the entry's causes are shown above the entry. */
  readonly depth: number;
}

export class History {
  entries: Entry[] = [];
  /** How many changes were recorded, including those that have been dropped since. */
  total = 0;
  isPaused = false;
  readonly #activity: Activity;
  /** The latest changes since the last `flush`. Of a burst, only these ever have their outcomes counted. */
  #backlog: Array<{ readonly change: RecordedChange; readonly time: number }> = [];
  /** The last change of each source that the backlog had no room for, which still lights the graph. */
  readonly #lastDropped = new Map<string, RecordedChange>();

  constructor(activity: Activity) {
    this.#activity = activity;
  }

  add(change: RecordedChange): void {
    if (!this.isPaused) this.total++;
    if (this.#backlog.push({ change, time: Date.now() }) <= HISTORY_LIMIT) return;
    const oldest = this.#backlog.shift()!.change;
    this.#lastDropped.set(oldest.facts.source, oldest);
  }

  /** Lights the graph for the backlog, and moves the backlog into `entries` unless paused. */
  flush(): void {
    for (const change of this.#lastDropped.values()) this.#activity.add(change.resolve());
    const added = this.#backlog.map(({ change, time }) => ({ change: change.resolve(), time }));
    for (const { change } of added) this.#activity.add(change);
    if (!this.isPaused) this.entries = [...this.entries, ...added].slice(-HISTORY_LIMIT);
    this.#backlog = [];
    this.#lastDropped.clear();
  }

  togglePause(): void {
    this.flush();
    this.isPaused = !this.isPaused;
  }

  clear(): void {
    this.flush();
    this.entries = [];
    this.total = 0;
  }
}

/** The newest chain first, and within a chain each change after its cause. */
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
