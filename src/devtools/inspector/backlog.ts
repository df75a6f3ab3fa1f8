/** The changes since the last drawing. Of a burst, only those that can show are ever counted. */
import type { RecordedChange } from '../recorded-change.js';
import type { Activity } from './activity.js';
import { HISTORY_LIMIT, type History } from './history.js';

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
