import type { Cause, Change, Member, Origin, Slice, Slices } from '../protocol.js';
import { countChange } from './loop-guard.js';
import type { SliceStore } from './store.js';

type Facts = Pick<
  QueuedChange,
  'source' | 'state' | 'previous' | 'hasSeveralInstances' | 'catchUp'
>;

/** A change on its way to its observers, as the next step of its cause's chain. */
export class QueuedChange implements Change {
  readonly source: string;
  readonly state: Slice;
  readonly previous: Slice;
  /** Whether its name had more than one live instance, whose own old values then stand alone. */
  readonly hasSeveralInstances: boolean;
  readonly catchUp: Member | undefined;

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
