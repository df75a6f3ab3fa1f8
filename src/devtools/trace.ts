import { checkFunction } from '../core/checks.js';
import type { Cause, Change, Member, Origin, RuntimeEvent, Slice } from '../core/protocol.js';
import { listen } from '../core/listen.js';
import { OutcomeCollector, type RuleOutcome } from './outcomes.js';
import { Roster } from './roster.js';

export interface TracedChange {
  /** Unique within one call of `trace`. */
  readonly id: number;
  readonly source: string;
  /** The source's whole slice after the change. */
  readonly state: Slice;
  /** The old values that rules saw. */
  readonly previous: Slice;
  /** The change that this one is a reaction to. It may be older than the trace. */
  readonly cause: { readonly id: number; readonly source: string } | null;
  /** `true` if nothing was published, and one observer was catching up. */
  readonly catchUp: boolean;
  /** `true` if the loop guard kept it from every rule. */
  readonly stopped: boolean;
  readonly outcomes: readonly RuleOutcome[];
}

/** A change whose outcomes are counted only if someone asks for them. */
export class RecordedChange {
  readonly facts: Omit<TracedChange, 'outcomes'>;
  #result: OutcomeCollector | TracedChange;

  constructor(facts: RecordedChange['facts'], collector: OutcomeCollector) {
    this.facts = facts;
    this.#result = collector;
  }

  /** Until this is called, the record keeps the change's observers alive. */
  resolve(): TracedChange {
    if (this.#result instanceof OutcomeCollector) {
      this.#result = { ...this.facts, outcomes: this.#result.count() };
    }
    return this.#result;
  }

  /** Counts again, into the object that was handed out. */
  correct(collector: OutcomeCollector): void {
    Object.assign(this.resolve(), { outcomes: collector.count() });
  }
}

/**
 * Like `trace`, for a listener that looks at only some of the changes.
 *
 * @param onCorrected Gets a change again when one of its async handlers has rejected.
 */
export function record(
  listener: (change: RecordedChange) => void,
  onCorrected: (change: RecordedChange) => void,
): () => void {
  const roster = new Roster();
  const ids = new WeakMap<Cause, number>();
  /** For each origin, the id of each source's latest change. */
  const latest = new WeakMap<Origin, Map<string, number>>();
  /** A handler that has yet to finish holds its change, and so this entry. */
  const settled = new WeakMap<Change, { recorded: RecordedChange; collector: OutcomeCollector }>();
  let lastId = 0;
  let collector: OutcomeCollector | undefined;

  function idOf(change: Cause): number {
    if (!ids.has(change)) ids.set(change, ++lastId);
    return ids.get(change)!;
  }

  /** A cause that has been across a link and back is only a stand-in, with the same origin. */
  function causeIdOf(cause: Cause): number {
    const original = 'state' in cause ? undefined : latest.get(cause.origin)?.get(cause.source);
    return original ?? idOf(cause);
  }

  function factsOf(change: Change): RecordedChange['facts'] {
    const { source, state, previous, stopped, origin } = change;
    const cause = change.cause
      ? { id: causeIdOf(change.cause), source: change.cause.source }
      : null;
    const catchUp = !!change.catchUp;
    const id = idOf(change);
    if (!catchUp) latest.set(origin, (latest.get(origin) ?? new Map()).set(source, id));
    return { id, source, state, previous, cause, catchUp, stopped };
  }

  function collectorFor(change: Change): OutcomeCollector | undefined {
    // A chain is traced up to where it was stopped, or a listener that publishes would never end.
    if ((change.cause as Partial<Change> | undefined)?.stopped) return undefined;
    const isForAll = !change.stopped && !change.catchUp;
    return new OutcomeCollector(change, isForAll ? roster.rollOf(change.source) : undefined);
  }

  function onEvent(event: RuntimeEvent): void {
    if (event[0] === 'change') {
      collector = collectorFor(event[1]);
    } else if (event[0] === 'turn') {
      collector?.addTurn(event[2], event[3], event[4]);
    } else if (event[0] === 'refused') {
      collector?.addRefusal(event[2], event[3]);
    } else if (event[0] === 'error') {
      collector?.addError(event[2], event[3], event[4]);
    } else if (event[0] === 'settled' && collector) {
      const recorded = new RecordedChange(factsOf(event[1]), collector);
      settled.set(event[1], { recorded, collector });
      collector = undefined;
      listener(recorded);
    } else if (event[0] === 'rejected') {
      onRejected(event[1], event[2], event[3]);
    }
  }

  function onRejected(change: Change, member: Member, error: unknown): void {
    const entry = settled.get(change);
    if (!entry) return;
    entry.collector.addError(member, error, undefined);
    entry.recorded.correct(entry.collector);
    onCorrected(entry.recorded);
  }

  const stop = listen(onEvent);
  return () => {
    stop();
    collector = undefined;
  };
}

/**
 * Calls `listener` once for each change, in order, after the change has reached all of its
 * observers. No validator runs a second time. A listener that throws is reported and stays.
 *
 * If an async handler rejects later, the change's `outcomes` are corrected, and the listener is
 * called with the same object again.
 *
 * @returns A function that stops tracing.
 * @throws {TypeError} If the listener is no function.
 * @example
 * const stop = trace(({ source, outcomes }) => console.log(source, outcomes));
 */
export function trace(listener: (change: TracedChange) => void): () => void {
  checkFunction("trace's listener", listener);
  const tell = (change: RecordedChange): void => listener(change.resolve());
  return record(tell, tell);
}
