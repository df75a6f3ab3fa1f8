/** Turns the runtime's events into one record for each change, event and request. */
import { causes } from '../../core/page/causes.js';
import type {
  Cause,
  Change,
  Member,
  Message,
  Origin,
  PendingRequest,
  RuntimeEvent,
} from '../../core/protocol/index.js';
import { ChangeCollector } from './change-collector.js';
import type { Collector } from './collector.js';
import { MessageCollector } from './message-collector.js';
import { RecordedChange, type TracedChange } from './recorded-change.js';
import { Roster } from './roster.js';

type Listener = (change: RecordedChange) => void;

interface Entry<Kind extends Collector = Collector> {
  readonly change: Change;
  readonly recorded: RecordedChange;
  readonly collector: Kind;
}

function isMessage(change: Change): change is Message {
  return 'payload' in change;
}

/**
 * Whether the change reacts to one that the loop guard stopped. Tracing those would let a listener
 * that publishes loop for ever.
 */
function followsStop({ cause }: Change): boolean {
  return !!cause?.stopped;
}

function progressOf({ status, error }: PendingRequest): Pick<TracedChange, 'status' | 'error'> {
  if (status === 'failed') return { status, error };
  return { status: status === 'new' ? 'waiting' : status };
}

/** The extra fields of a clear, an event or a request. */
function kindOf(change: Change): Partial<TracedChange> | undefined {
  if (!isMessage(change)) return change.isClear ? { kind: 'clear' } : undefined;
  const { key, payload, request } = change;
  if (!request) return { kind: 'event', key, payload };
  return {
    kind: 'request',
    key,
    payload,
    ...progressOf(request),
    ...(request.via && { fromLink: true }),
  };
}

/** Tells the collector what the runtime's events do not: that a request was taken, and how it failed. */
function noteProgress(collector: MessageCollector, request: PendingRequest): void {
  const { status, error, isClaimed = false } = request;
  const { code, cause } = Object(error) as { code?: unknown; cause?: unknown };
  // A link may give back a request that it had taken. A claimed request has an answerer, and only
  // waits for its sender's permission.
  if (status === 'new' || status === 'waiting') collector.isTaken = isClaimed;
  collector.isTaken ||= status === 'taken' || status === 'answered' || code === 'failed';
  if (code === 'failed') collector.addFailure(cause);
}

/**
 * Hands out records whose outcomes are not counted yet, since the inspector shows only some of a
 * burst.
 */
export class Recorder {
  readonly #listener: Listener;
  readonly #onCorrected: Listener;
  readonly #roster = new Roster();
  readonly #ids = new WeakMap<Cause, number>();
  /**
   * The id of each source's latest change, by origin: the update that started the chain of changes.
   */
  readonly #latest = new WeakMap<Origin, Map<string, number>>();
  /**
   * Delivered changes, in case an async handler rejects. An entry lives for as long as such a
   * handler holds the change.
   */
  readonly #settled = new WeakMap<Change, Entry>();
  readonly #requests = new WeakMap<PendingRequest, Entry<MessageCollector>>();
  #lastId = 0;
  /** The collector of the delivery under way. */
  #collector: Collector | undefined;

  /** @param onCorrected Gets a record again when an async handler has rejected, or a request moved on. */
  constructor(listener: Listener, onCorrected: Listener) {
    this.#listener = listener;
    this.#onCorrected = onCorrected;
  }

  onEvent(event: RuntimeEvent): void {
    switch (event[0]) {
      case 'change':
      case 'message':
      case 'replay':
        this.#collector = this.#collectorFor(event[1]);
        return;
      case 'filled':
        return this.#collector?.addFill(event[2], event[3]);
      case 'turn':
        return this.#collector?.addTurn(event[2], event[3], event[4]);
      case 'refused':
        return this.#collector?.addRefusal(event[2], event[3]);
      case 'error':
        return this.#collector?.addError(event[2], event[3], event[4]);
      case 'settled':
        return this.#onSettled(event[1]);
      case 'rejected':
        return this.#onRejected(event[1], event[2], event[3]);
      case 'request':
        return this.#onStatus(event[1]);
      default:
    }
  }

  #idOf(change: Cause): number {
    if (!this.#ids.has(change)) this.#ids.set(change, ++this.#lastId);
    return this.#ids.get(change)!;
  }

  /**
   * A cause that has crossed a link and come back is a copy without state. Its origin and source
   * lead to the original.
   */
  #causeIdOf(cause: Cause): number {
    const original =
      'state' in cause ? undefined : this.#latest.get(cause.origin)?.get(cause.source);
    return original ?? this.#idOf(cause);
  }

  #factsOf(change: Change): RecordedChange['facts'] {
    const { source, state, previous, stopped, origin, via } = change;
    const cause = change.cause
      ? { id: this.#causeIdOf(change.cause), source: change.cause.source }
      : null;
    const catchUp = !!change.catchUp;
    const id = this.#idOf(change);
    if (!catchUp) this.#latest.set(origin, (this.#latest.get(origin) ?? new Map()).set(source, id));
    const extras = { ...kindOf(change), ...(via && { via }) };
    return { id, source, state, previous, cause, catchUp, stopped, ...extras };
  }

  #collectorFor(change: Change): Collector | undefined {
    if (followsStop(change)) return undefined;
    const message = isMessage(change) ? change : undefined;
    // When a waiting request is offered again, continue its first record.
    const earlier = message?.request && this.#requests.get(message.request);
    if (earlier) {
      this.#ids.set(change, earlier.recorded.facts.id);
      earlier.collector.startOffer();
      return earlier.collector;
    }
    const isForAll = !change.stopped && !change.catchUp && !message?.isHandOver;
    const roll = isForAll ? this.#roster.rollOf(change.source) : undefined;
    return message ? new MessageCollector(message, roll) : new ChangeCollector(change, roll);
  }

  #onSettled(change: Change): void {
    const collector = this.#collector;
    if (!collector) return;
    this.#collector = undefined;
    const request = isMessage(change) ? change.request : undefined;
    const earlier = request && this.#requests.get(request);
    if (earlier) return this.#correctRequest(request, earlier);

    const recorded = new RecordedChange(this.#factsOf(change), collector);
    this.#settled.set(change, { change, recorded, collector });
    if (request && collector instanceof MessageCollector) {
      noteProgress(collector, request);
      this.#requests.set(request, { change, recorded, collector });
    }
    this.#listener(recorded);
  }

  #onRejected(change: Change, member: Member, error: unknown): void {
    const entry = this.#settled.get(change);
    if (!entry) return;
    entry.collector.addError(member, error, undefined);
    entry.recorded.correct(entry.collector);
    this.#onCorrected(entry.recorded);
  }

  #onStatus(request: PendingRequest): void {
    const entry = this.#requests.get(request);
    // A status that was reached during a delivery has already been reported with that delivery.
    if (!entry || entry.recorded.facts.status === progressOf(request).status) return;
    // What a listener sends now continues the request's chain, so the loop guard sees it.
    causes.run(entry.change, () => this.#correctRequest(request, entry));
  }

  #correctRequest(request: PendingRequest, { recorded, collector }: Entry<MessageCollector>): void {
    noteProgress(collector, request);
    recorded.correct(collector, progressOf(request));
    this.#onCorrected(recorded);
  }
}
