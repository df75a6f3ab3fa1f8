/** Which sources and edges of the graph are lit. */
import { getOrCreate, pairId } from '../collections.js';
import type { TracedChange } from '../trace/recorded-change.js';
import type { Outcome } from '../trace/outcomes.js';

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
  /** What has happened since the last `advance`: by source, then by observer. */
  readonly #recent = new Map<string, Map<string, Outcome>>();
  readonly #sources = new Map<string, { since: number }>();
  readonly #edges = new Map<string, { since: number; outcome: Outcome }>();

  add({ source, outcomes }: TracedChange): void {
    const edges = getOrCreate(this.#recent, source, () => new Map());
    for (const { observer, outcome } of outcomes) {
      const earlier = edges.get(observer) ?? 'unchanged';
      if (RANKS[outcome] > RANKS[earlier]) edges.set(observer, outcome);
    }
  }

  /**
   * Lights new activity, puts out old activity, and returns whether anything changed. A light's
   * time starts here, so that even a busy page draws the light before its time is up.
   */
  advance(): boolean {
    const now = performance.now();
    let hasChanged = this.#recent.size > 0;
    for (const lit of [this.#sources, this.#edges]) {
      for (const [id, { since }] of lit) {
        if (now - since >= LIT_MILLISECONDS) hasChanged = lit.delete(id);
      }
    }
    for (const [source, edges] of this.#recent) {
      this.#sources.set(source, { since: now });
      for (const [observer, outcome] of edges) {
        this.#edges.set(pairId(source, observer), { since: now, outcome });
      }
    }
    this.#recent.clear();
    return hasChanged;
  }

  isActive(source: string): boolean {
    return this.#sources.has(source);
  }

  outcomeOf(source: string, observer: string): Outcome | undefined {
    return this.#edges.get(pairId(source, observer))?.outcome;
  }
}
