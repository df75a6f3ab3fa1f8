import type { Adoption } from '../src/core/adoption.js';
import { Batch } from '../src/core/batch.js';
import { checkSetState } from '../src/core/checks.js';
import { NamedState } from '../src/core/named-state.js';
import { differing, pick } from '../src/core/own.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import {
  createAdopter,
  createUpdater,
  takeNews,
  type Advance,
  type Patch,
  type Snapshot,
} from './snapshot.js';

/** What one `useStruxState` keeps across renders. */
export class HookPublisher extends NamedState {
  readonly first: Snapshot;
  /** The setter of React's own state, which the hook assigns. */
  advance!: (updater: Advance) => void;
  #committed: Snapshot;
  #isInitialDue = false;
  /** The first snapshot, whose updates have to wait for the initial state. */
  #postponed: Snapshot | undefined;

  constructor(name: string, state: Slice, keys: readonly string[] | undefined, isShared: boolean) {
    super(name, keys, isShared);
    this.first = this.#committed = { state, step: undefined, cause: undefined };
    this.setInitial({ ...state });
  }

  readonly setState = (given: Patch | ((state: Slice) => Patch), callback?: () => void): void => {
    checkSetState(this.name, typeof given === 'function' ? null : given, callback);
    const original = callback;
    if (this.hasMounted) this.syncIfAway();
    else callback = this.noteEarlyUpdate(() => this.setState(given, original), original);
    this.advance(createUpdater(this.name, given, callback));
  };

  fill(values: Slice): void {
    this.setState((state) => differing(values, state));
  }

  /** Call it at each mount, and when the name changes. `snapshot` is the one that React commits. */
  join(name: string, snapshot: Snapshot, publishInitial: boolean | undefined): void {
    if (name !== this.name) {
      // A shared update in the same batch as a change of name belongs to the old name.
      if (this.movesSharedState(name)) this.commit(snapshot);
      this.changeName(name);
    }
    const isFirst = !this.hasMounted;
    this.mount();
    if (isFirst && publishInitial) {
      // An empty update postpones it until the parents and later siblings have mounted too.
      this.setState(null, () => {});
      this.#isInitialDue = true;
      this.#postponed = snapshot;
    }
    runtime.join(this);
  }

  /** Call it before each `commit`. A key that is newly shared has a default, and no change, to offer. */
  setKeys(keys: readonly string[] | undefined): void {
    const isSame = !this.isShared || JSON.stringify(keys) === JSON.stringify(this.keys);
    this.keys = keys;
    if (isSame) return;
    this.ownValues = pick({ ...this.readState(), ...this.ownValues }, keys);
    this.sync();
  }

  /** Publishes what is new in a snapshot that React has committed, and notes its cause on it. */
  commit(snapshot: Snapshot): void {
    if (snapshot === this.#postponed) return;
    this.#postponed = undefined;
    this.#committed = snapshot;
    const news = takeNews(snapshot);
    if (!news.length) return;
    const batch = new Batch();
    for (const { update, patch, from } of news) {
      if (update.adoption) {
        this.didAdopt(update.adoption);
        this.didRebase();
      }
      if (patch) batch.addPatch(patch, from.state, update.cause);
      else batch.addCause(update.cause);
    }
    const cause = batch.causeOfEffects(this.name);
    snapshot.cause = cause;

    runtime.withCause(batch.causeOfChange(this.name), () => this.#publish(batch));
    for (const { update } of news) {
      if (update.callback) runtime.withCause(cause ?? update.cause, update.callback);
    }
  }

  protected readState(): Slice {
    return { ...this.#committed.state };
  }

  protected adopt(adoption: Adoption): void {
    this.advance(createAdopter(adoption));
  }

  #publish(batch: Batch): void {
    if (!this.mayPublish(batch)) return;
    const state = this.stateToPublish(batch);
    if (this.#isInitialDue && !this.published) this.publishInitial();
    this.#isInitialDue = false;
    if (state) this.publishBatch(state, batch);
  }
}
