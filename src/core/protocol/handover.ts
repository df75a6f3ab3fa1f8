/** What an engine passes on to a newer one. */
import type { Store } from 'redux';
import type { Slice, Slices } from './state.js';

/** Runs jobs in order, and never one inside another. */
export interface Queue {
  push(job: () => void): void;
  /**
   * Protocol 3. Holds the queue if no job is running or waiting, so that the caller can do one job
   * without queueing it, and then `release`. The queue of an older engine lacks both methods.
   */
  holdIfIdle?(): boolean;
  release?(): void;
  /** Runs `work` with the queue held, and then the queue, unless an outer call will. */
  drain(work?: () => void): void;
  /** Runs `work` with the queue held, and the queue in a microtask, unless an outer call will. */
  drainLater(work: () => void): void;
}

/** The Redux store behind `store`. The engine updates it only while it has subscribers. */
export interface Mirror {
  readonly redux: Pick<Store<Slices>, 'dispatch' | 'subscribe'>;
  subscribers: number;
  /** Only a store of protocol 1 has this. It is called before each write, and may add to `subscribers`. */
  willWrite?(name: string, slice: Slice | undefined): void;
}

/** What renderers go on showing of a source, since the loop guard has paused or stopped a change. */
export interface Withheld {
  readonly slice: Slice | undefined;
  readonly isStopped: boolean;
}

/** What a newer engine needs of the one that it replaces, beyond the runtime's fields. */
export interface Handover {
  readonly appState: Slices;
  /** The queue is kept, because it may be running, or paused, at that moment. */
  readonly queue: Queue;
  readonly mirror: Mirror;
  /** The sources whose observers may have missed a change. */
  readonly lagging: Iterable<string>;
  /** The map is kept, because the old engine's job for a paused change deletes that change's entry. */
  readonly withheld: Map<string, Withheld>;
}
