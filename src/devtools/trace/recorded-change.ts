import type { Slice } from '../../core/protocol/index.js';
import { Collector } from './collector.js';
import type { RuleOutcome } from './outcomes.js';

export interface TracedChange {
  /** Unique within one call of `trace`. */
  readonly id: number;
  readonly source: string;
  /** Left out for an ordinary change. An event and a request are messages, and store nothing. */
  readonly kind?: 'clear' | 'event' | 'request';
  /** Set if `persist` read the values: from storage at the start, or after another tab has written. */
  readonly via?: 'storage' | 'tab';
  /** A message's key. */
  readonly key?: string;
  /** A message's payload. */
  readonly payload?: unknown;
  /**
   * How far a request has come. A request that a link's other end declines goes from `taken` back to
   * `waiting`. `dropped` means that a test has called `reset`, or with `fromLink`, that the sender
   * wants no answer from this end.
   */
  readonly status?: 'waiting' | 'taken' | 'answered' | 'failed' | 'dropped';
  /** Only on a request that was made at another end of a link. */
  readonly fromLink?: true;
  /** What a request that has `failed` rejected with. */
  readonly error?: unknown;
  /** The source's whole slice after the change. A message has `{ [key]: payload }` here. */
  readonly state: Slice;
  /** The old values that rules saw. */
  readonly previous: Slice;
  /** The change that this one is a reaction to. The cause may be older than the trace. */
  readonly cause: { readonly id: number; readonly source: string } | null;
  /** `true` if nothing was published, and one observer was catching up. */
  readonly catchUp: boolean;
  /** `true` if the loop guard stopped the change before any rule saw it. */
  readonly stopped: boolean;
  readonly outcomes: readonly RuleOutcome[];
}

type Facts = Omit<TracedChange, 'outcomes'>;

/** A change whose outcomes are counted only if someone asks for them. */
export class RecordedChange {
  readonly facts: Facts;
  #result: Collector | TracedChange;

  constructor(facts: Facts, collector: Collector) {
    this.facts = facts;
    this.#result = collector;
  }

  /** Until this is called, the record keeps the change's observers alive. */
  resolve(): TracedChange {
    if (this.#result instanceof Collector) {
      this.#result = { ...this.facts, outcomes: this.#result.count() };
    }
    return this.#result;
  }

  /** Counts the outcomes again, and updates the object that the listener already has. */
  correct(collector: Collector, news?: Partial<Facts>): void {
    Object.assign(this.facts, news);
    Object.assign(this.resolve(), news, { outcomes: collector.count() });
  }
}
