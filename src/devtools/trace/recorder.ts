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
import { runtime } from '../../core/runtime.js';
import { leavesToOthers } from '../wiring/observers.js';
import { Collector } from './collector.js';
import { RecordedChange, type TracedChange } from './recorded-change.js';
import { Roster } from './roster.js';

type Listener = (change: RecordedChange) => void;

interface Entry {
  readonly change: Change;
  readonly recorded: RecordedChange;
  readonly collector: Collector;
}

/** A change, an event or a request. Only the last two have the fields of a message. */
type Delivery = Change & Partial<Message>;

/** Whether a member catches up only on rules that another hook of its name carries out. */
function isIdleCatchUp({ catchUp: member, source, key }: Delivery): boolean {
  if (!member) return false;
  const ofSource = runtime.members.get(member)?.rulesFor(source) ?? [];
  const rules = key === undefined ? ofSource : ofSource.filter((rule) => rule.key === key);
  return rules.length > 0 && rules.every((rule) => leavesToOthers(member, rule));
}

function progressOf({ status, error }: PendingRequest): Pick<TracedChange, 'status' | 'error'> {
  if (status === 'failed') return { status, error };
  return { status: status === 'new' ? 'waiting' : status };
}

/** The extra fields of a clear, an event or a request. */
function extrasOf({ isClear, key, payload, request }: Delivery): Partial<TracedChange> | undefined {
  if (key === undefined) return isClear ? { kind: 'clear' } : undefined;
  if (!request) return { kind: 'event', key, payload };
  const asked = { kind: 'request', key, payload, ...progressOf(request) } as const;
  return request.via ? { ...asked, fromLink: true } : asked;
}

/** Hands out records whose outcomes are not counted yet, since the inspector shows only part of a burst. */
export class Recorder {
  readonly #listener: Listener;
  readonly #onCorrected: Listener;
  readonly #roster = new Roster();
  readonly #ids = new WeakMap<Cause, number>();
  /** The id of each source's latest change, by origin: the update that started the chain. */
  readonly #latest = new WeakMap<Origin, Map<string, number>>();
  /** Delivered changes, for as long as an async handler or method holds one and may yet reject. */
  readonly #settled = new WeakMap<Change, Entry>();
  readonly #requests = new WeakMap<PendingRequest, Entry>();
  #lastId = 0;
  /** The collector of the delivery under way. */
  #collector: Collector | undefined;

  /** @param onCorrected Gets a record again when async code has rejected, or a request has moved on. */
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
      case 'called':
        return this.#collector?.announce(event[2], event[3], 'delivered');
      case 'turn':
        return this.#collector?.addTurn(event[2], event[3], event[4]);
      case 'refused':
        return this.#collector?.announce(event[2], event[3], 'refused');
      case 'error':
        return this.#collector?.addError(event[2], event[3], event[4] ?? event[5]);
      case 'settled':
        return this.#onSettled(event[1]);
      case 'rejected':
        return this.#onRejected(event[1], event[2], event[3], event[4]);
      case 'request':
        return this.#onStatus(event[1]);
      default:
    }
  }

  #idOf(change: Cause): number {
    if (!this.#ids.has(change)) this.#ids.set(change, ++this.#lastId);
    return this.#ids.get(change)!;
  }

  /** A cause that has come back over a link is a copy without state, so look up the original. */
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
    const extras = { ...extrasOf(change), ...(via && { via }) };
    return { id, source, state, previous, cause, catchUp, stopped, ...extras };
  }

  #collectorFor(change: Delivery): Collector | undefined {
    // Skip what reacts to a stopped change, or a listener that publishes could loop for ever.
    if (change.cause?.stopped || isIdleCatchUp(change)) return undefined;
    // When a waiting request is offered again, continue its first record.
    const earlier = change.request && this.#requests.get(change.request);
    if (earlier) {
      this.#ids.set(change, earlier.recorded.facts.id);
      earlier.collector.startOffer();
      return earlier.collector;
    }
    const isForAll = !change.stopped && !change.catchUp && !change.isHandOver;
    return new Collector(change, isForAll ? this.#roster.rollOf(change.source) : undefined);
  }

  #onSettled(change: Delivery): void {
    const collector = this.#collector;
    if (!collector) return;
    this.#collector = undefined;
    const { request } = change;
    const earlier = request && this.#requests.get(request);
    if (earlier) return this.#correctRequest(request, earlier);

    const recorded = new RecordedChange(this.#factsOf(change), collector);
    const entry = { change, recorded, collector };
    this.#settled.set(change, entry);
    if (request) {
      collector.noteProgress(request);
      this.#requests.set(request, entry);
    }
    this.#listener(recorded);
  }

  #onRejected(change: Change, member: Member, error: unknown, method: string | undefined): void {
    const entry = this.#settled.get(change);
    if (!entry) return;
    entry.collector.addError(member, error, method);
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

  #correctRequest(request: PendingRequest, { recorded, collector }: Entry): void {
    collector.noteProgress(request);
    recorded.correct(collector, progressOf(request));
    this.#onCorrected(recorded);
  }
}
