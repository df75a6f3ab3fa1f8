/** Which sources and edges of the graph are lit. */
import type { Outcome } from '../outcomes.js';
import type { TracedChange } from '../trace.js';

const LIT_MILLISECONDS = 1200;

/** The outcomes that light an edge. Of several on one edge, the highest shows. */
const RANKS: Record<Outcome, number> = {
  unchanged: 0,
  'no-observer': 0,
  refused: 1,
  'no-handler': 2,
  delivered: 3,
  threw: 4,
};

export class Activity {
  /** By source, then by observer. */
  readonly lit = new Map<string, Map<string, Outcome>>();
  readonly #times = new Map<string, number>();

  add({ source, outcomes }: TracedChange): void {
    const edges = new Map<string, Outcome>();
    for (const { observer, outcome } of outcomes) {
      if (RANKS[outcome] > RANKS[edges.get(observer) ?? 'unchanged']) edges.set(observer, outcome);
    }
    const earlier = this.lit.get(source);
    if (earlier) for (const [observer, outcome] of edges) earlier.set(observer, outcome);
    else this.lit.set(source, edges);
    this.#times.set(source, Infinity);
  }

  /**
   * Puts out what has been lit for long enough, and returns whether there was any. The time counts
   * from the first call after a change, so that a busy page cannot use it up before it is drawn.
   */
  fade(): boolean {
    const now = performance.now();
    const { size } = this.lit;
    for (const [source, time] of this.#times) {
      if (time > now) this.#times.set(source, now);
      if (now - time < LIT_MILLISECONDS) continue;
      this.#times.delete(source);
      this.lit.delete(source);
    }
    return this.lit.size < size;
  }
}
