import type {
  Cause,
  Change,
  Member,
  Message,
  Origin,
  PendingRequest,
  PublishDetails,
  Slice,
  Slices,
} from '../../protocol/index.js';
import { setOwn } from '../../util/objects.js';
import type { SliceStore } from '../store/slices.js';
import { countChange } from './loop-guard.js';

interface Facts extends Pick<Change, 'source' | 'state' | 'previous'> {
  readonly isClear?: boolean;
  readonly catchUp?: Member | undefined;
  readonly hasSeveralInstances?: boolean;
  readonly details?: Partial<PublishDetails> | undefined;
}

type MessageFacts = Pick<Message, 'source' | 'key' | 'payload'> &
  Partial<Pick<Message, 'request' | 'isHandOver' | 'catchUp'>>;

/** A change on its way to its observers, as the next step of its cause's chain. */
export class QueuedChange implements Change {
  readonly source: string;
  readonly previous: Slice;
  /** Whether the source had several live instances. Rules then go only by the publisher's old values. */
  readonly hasSeveralInstances: boolean;
  readonly catchUp: Member | undefined;
  readonly isClear: boolean | undefined;
  readonly isUnsaved: PublishDetails['isUnsaved'];
  readonly via: PublishDetails['via'];

  readonly cause: Cause | undefined;
  readonly depth: number;
  readonly origin: Origin;
  readonly stopped: boolean;

  readonly #state: Slice;
  readonly #store: SliceStore;
  readonly #version: number;
  #appState: Slices | undefined;

  /** @param version The store's version right after the change. It stays pinned until `settle`. */
  constructor(facts: Facts, cause: Cause | undefined, store: SliceStore, version = store.pin()) {
    this.source = facts.source;
    this.#state = facts.state;
    this.previous = facts.previous;
    this.hasSeveralInstances = !!facts.hasSeveralInstances;
    this.catchUp = facts.catchUp;
    this.isClear = facts.isClear;
    this.isUnsaved = facts.details?.isUnsaved;
    this.via = facts.details?.via;
    this.cause = cause;
    this.depth = cause ? cause.depth + 1 : 0;
    this.origin = cause ? cause.origin : { changes: 0 };
    this.stopped = !countChange(this.origin, this.depth);
    this.#store = store;
    this.#version = version;
  }

  get state(): Slice {
    return this.#state;
  }

  get isMessage(): boolean {
    return false;
  }

  get appState(): Slices {
    return (this.#appState ??= this.#store.stateAt(this.#version));
  }

  /** Ends the delivery. Later steps of the chain still hold the change, so it lets go of the root. */
  settle(): void {
    this.#appState = undefined;
    this.#store.unpin();
  }
}

const NO_VALUES: Slice = Object.freeze({});

/** An event or a request on its way. */
export class QueuedMessage extends QueuedChange implements Message {
  readonly key: string;
  readonly payload: unknown;
  readonly request: PendingRequest | undefined;
  readonly isHandOver: boolean;
  #state: Slice | undefined;

  constructor(facts: MessageFacts, cause: Cause | undefined, store: SliceStore) {
    const { source, key, payload, catchUp } = facts;
    super({ source, state: NO_VALUES, previous: NO_VALUES, catchUp }, cause, store);
    this.key = key;
    this.payload = payload;
    this.request = facts.request;
    this.isHandOver = !!facts.isHandOver;
  }

  /** Made on demand, since a plain rule has no use for it. */
  override get state(): Slice {
    return (this.#state ??= setOwn({}, this.key, this.payload));
  }

  override get isMessage(): boolean {
    return true;
  }
}
