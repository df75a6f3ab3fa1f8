import { setOwn } from '../own.js';
import type {
  Cause,
  Change,
  Intent,
  Member,
  Message,
  Origin,
  PendingRequest,
  Slice,
  Slices,
} from '../protocol.js';
import { countChange } from './loop-guard.js';
import type { SliceStore } from './store.js';

type Facts = Pick<Change, 'source' | 'state' | 'previous' | 'catchUp' | 'isClear'> &
  Pick<QueuedChange, 'hasSeveralInstances'> & { readonly intent?: Partial<Intent> | undefined };

type MessageFacts = Pick<Message, 'source' | 'key' | 'payload' | 'request' | 'isHandOver'> &
  Partial<Pick<Message, 'catchUp'>>;

/** A change on its way to its observers, as the next step of its cause's chain. */
export class QueuedChange implements Change {
  readonly source: string;
  readonly state: Slice;
  readonly previous: Slice;
  /** Whether its name had more than one live instance, whose own old values then stand alone. */
  readonly hasSeveralInstances: boolean;
  readonly catchUp: Member | undefined;
  readonly isClear: boolean | undefined;
  readonly isUnsaved: Intent['isUnsaved'];
  readonly via: Intent['via'];

  readonly cause: Cause | undefined;
  readonly depth: number;
  readonly origin: Origin;
  readonly stopped: boolean;

  readonly #store: SliceStore;
  readonly #version: number;
  #appState: Slices | undefined;

  /** @param version The store's version right after the change, pinned until it has settled. */
  constructor(facts: Facts, cause: Cause | undefined, store: SliceStore, version: number) {
    this.source = facts.source;
    this.state = facts.state;
    this.previous = facts.previous;
    this.hasSeveralInstances = facts.hasSeveralInstances;
    this.catchUp = facts.catchUp;
    this.isClear = facts.isClear;
    this.isUnsaved = facts.intent?.isUnsaved;
    this.via = facts.intent?.via;
    this.cause = cause;
    this.depth = cause ? cause.depth + 1 : 0;
    this.origin = cause ? cause.origin : { changes: 0 };
    this.stopped = !countChange(this.origin, this.depth);
    this.#store = store;
    this.#version = version;
  }

  get appState(): Slices {
    return (this.#appState ??= this.#store.stateAt(this.#version));
  }

  /** Lets go of the root. Later steps of the chain, and the rest of a burst, still hold the change. */
  settle(): void {
    this.#appState = undefined;
  }
}

const NO_VALUES: Slice = Object.freeze({});

export class QueuedMessage extends QueuedChange implements Message {
  readonly key: string;
  readonly payload: unknown;
  readonly request: PendingRequest | undefined;
  readonly isHandOver: boolean;

  /** It pins the store's version, for its delivery to unpin. */
  constructor(
    { source, key, payload, request, isHandOver, catchUp }: MessageFacts,
    cause: Cause | undefined,
    store: SliceStore,
  ) {
    const state = setOwn({}, key, payload);
    const facts = {
      source,
      state,
      previous: NO_VALUES,
      hasSeveralInstances: false,
      catchUp,
    };
    super(facts, cause, store, store.pin());
    this.key = key;
    this.payload = payload;
    this.request = request;
    this.isHandOver = isHandOver;
  }
}
