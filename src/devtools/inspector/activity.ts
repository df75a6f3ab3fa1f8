/** Which sources and edges of the graph are lit. */
import { getOrCreate } from '../collections.js';
import type { Outcome } from '../trace/outcomes.js';
import type { TracedChange } from '../trace/recorded-change.js';

const LIT_MILLISECONDS = 1200;

/** The outcomes that light an edge. Of several on one edge, the last in this list shows. */
const RANKED: readonly Outcome[] = ['refused', 'no-handler', 'delivered', 'threw'];

interface Light {
  readonly outcome: Outcome;
  /** Set when the light is first drawn, so that even a busy page shows it for its full time. */
  since?: number;
}

export class Activity {
  /** By source, then by observer. The source's own light is under `undefined`. */
  readonly #lights = new Map<string, Map<string | undefined, Light>>();

  add({ source, outcomes }: TracedChange): void {
    const lights = getOrCreate(this.#lights, source, () => new Map());
    lights.set(undefined, { outcome: 'delivered' });
    for (const { observer, outcome } of outcomes) {
      const light = lights.get(observer);
      const rank = light && light.since === undefined ? RANKED.indexOf(light.outcome) : -1;
      if (RANKED.indexOf(outcome) > rank) lights.set(observer, { outcome });
    }
  }

  /** Starts the time of new lights, puts out old ones, and returns whether anything changed. */
  advance(): boolean {
    const now = performance.now();
    let hasChanged = false;
    for (const [source, lights] of this.#lights) {
      for (const [observer, light] of lights) {
        light.since ??= now;
        if (light.since === now) hasChanged = true;
        else if (now - light.since >= LIT_MILLISECONDS) hasChanged = lights.delete(observer);
      }
      if (!lights.size) this.#lights.delete(source);
    }
    return hasChanged;
  }

  /** The light of an edge, or without `observer`, of the source. */
  outcomeOf(source: string, observer?: string): Outcome | undefined {
    return this.#lights.get(source)?.get(observer)?.outcome;
  }
}
