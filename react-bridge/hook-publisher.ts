import type { Adoption } from '../src/core/adoption.js';
import { Batch } from '../src/core/batch.js';
import { checkSetState } from '../src/core/checks.js';
import { NamedState } from '../src/core/named-state.js';
import { differing, isShallowEqual, pick } from '../src/core/own.js';
import type { Cause, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import {
  createAdopter,
  createUpdater,
  markCommitted,
  newsIn,
  Update,
  type Advance,
  type Patch,
  type Snapshot,
  type Step,
} from './snapshot.js';
import { WriteLog } from './write-log.js';

interface Settings {
  readonly keys: readonly string[] | undefined;
  readonly isShared: boolean;
  readonly isHydrating: boolean;
}

function batchOf(news: readonly Step[]): Batch {
  const batch = new Batch();
  for (const { update, patch, from } of news) {
    if (patch) batch.addPatch(patch, from.state, update.cause);
    else batch.addCause(update.cause);
  }
  return batch;
}

/** What one `useStruxState` keeps across renders. */
export class HookPublisher extends NamedState {
  readonly first: Snapshot;
  /** The setter of React's own state, which the hook assigns. */
  advance!: (updater: Advance) => void;
  readonly #isHydrating: boolean;
  #committed: Snapshot;
  #isInitialDue = false;
  /** The first snapshot, whose updates have to wait for the initial state. */
  #postponed: Snapshot | undefined;
  /** Set from a mount that has left something to publish, until `finishMount`. */
  #mount: { readonly cause: Cause | undefined } | undefined;
  #writes: WriteLog | undefined;

  constructor(name: string, initial: Slice, { keys, isShared, isHydrating }: Settings) {
    super(name, keys, isShared);
    this.#isHydrating = isHydrating;
    this.setInitial({ ...initial });
    const started = isHydrating ? initial : this.startWithWaitingValues();
    const state = isShallowEqual(started, initial) ? initial : started;
    this.first = this.#committed = { state, step: undefined, cause: undefined };
  }

  readonly setState = (given: Patch | ((state: Slice) => Patch), callback?: () => void): void => {
    checkSetState(this.name, typeof given === 'function' ? null : given, callback);
    const original = callback;
    if (this.hasMounted) this.syncIfAway();
    else callback = this.noteEarlyUpdate(() => this.setState(given, original), original);
    const update = new Update(callback);
    const patchFor = (state: Slice): Patch => {
      const patch = typeof given === 'function' ? given(state) : given;
      checkSetState(this.name, patch);
      return patch;
    };
    if (this.isShared) {
      (this.#writes ??= new WriteLog(this, () => this.readState())).addWrite(update, patchFor);
    }
    this.advance(createUpdater(update, patchFor));
  };

  fill(values: Slice): void {
    this.setState((state) => differing(values, state));
  }

  /** Call it at each mount, and when the name changes. `snapshot` is the one that React commits. */
  join(name: string, snapshot: Snapshot, publishInitial: boolean | undefined): void {
    this.#writes?.stay();
    if (name !== this.name) {
      // A shared update in the same batch as a change of name belongs to the old name.
      if (this.movesSharedState(name)) this.commit(snapshot);
      this.changeName(name);
    }
    const isFirst = !this.hasMounted;
    this.mount();
    this.#isInitialDue ||= isFirst && !!publishInitial;
    // Publishing waits until the parents and later siblings have mounted too. An empty update does
    // that, but would make React discard the server's HTML of a boundary that is still hydrating.
    if (isFirst && publishInitial && !this.#isHydrating) {
      this.setState(null, () => {});
      this.#postponed = snapshot;
    } else if (!this.#postponed && (this.#isInitialDue || this.isPublishDue)) {
      this.#mount = { cause: runtime.current.cause };
      void Promise.resolve().then(() => this.finishMount());
    }
    runtime.join(this);
  }

  /** Publishes what is due from the mount. A passive effect or a microtask calls it, whichever is first. */
  finishMount(): void {
    const mount = this.#mount;
    this.#mount = undefined;
    if (mount) runtime.withCause(mount.cause, () => this.#publish(undefined));
  }

  leave(): void {
    this.#mount = undefined;
    runtime.leave(this);
    this.#writes?.leave();
  }

  /** Call it while rendering. Works out which change the effects of the commit will react to. */
  noteCause(snapshot: Snapshot): void {
    if (snapshot.step) snapshot.cause = batchOf(newsIn(snapshot)).causeOfEffects(this.name);
  }

  /** Call it before each `commit`. A key that is newly shared has a default, and no change, to offer. */
  setKeys(keys: readonly string[] | undefined): void {
    const isSame = !this.isShared || JSON.stringify(keys) === JSON.stringify(this.keys);
    this.keys = keys;
    if (isSame) return;
    this.ownValues = pick({ ...this.readState(), ...this.ownValues }, keys);
    this.sync();
  }

  /** Publishes what is new in a snapshot that React has committed. */
  commit(snapshot: Snapshot): void {
    if (snapshot === this.#postponed) return;
    this.#postponed = undefined;
    this.#committed = snapshot;
    const news = newsIn(snapshot);
    markCommitted(snapshot);
    if (!news.length) return;
    this.#writes?.prune();
    for (const { update } of news) {
      if (!update.adoption) continue;
      this.didAdopt(update.adoption);
      this.didRebase();
    }
    const batch = batchOf(news);
    const cause = batch.causeOfEffects(this.name);

    runtime.withCause(batch.causeOfChange(this.name), () => this.#publish(batch));
    for (const { update } of news) {
      if (update.callback) runtime.withCause(cause ?? update.cause, update.callback);
    }
  }

  protected readState(): Slice {
    return { ...this.#committed.state };
  }

  protected adopt(adoption: Adoption): void {
    const update = new Update(undefined, adoption);
    this.#writes?.addAdoption(update, adoption);
    this.advance(createAdopter(update, adoption));
  }

  #publish(batch: Batch | undefined): void {
    if (!this.mayPublish(batch)) return;
    const state = this.stateToPublish(batch);
    if (this.#isInitialDue && !this.published) this.publishInitial();
    this.#isInitialDue = false;
    if (state) this.publishBatch(state, batch);
  }
}
