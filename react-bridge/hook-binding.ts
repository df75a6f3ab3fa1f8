import {
  Batch,
  causes,
  checkSetState,
  ComponentState,
  differing,
  isShallowEqual,
  WriteLog,
} from '../src/core/binding/index.js';
import type {
  Cause,
  ExternalUpdate,
  Slice,
  StateHost,
  StateOptions,
} from '../src/core/binding/index.js';
import {
  createExternalUpdater,
  createUpdater,
  markCommitted,
  newsIn,
  Update,
  type Advance,
  type Patch,
  type Snapshot,
  type Step,
} from './snapshot.js';
import { CauseCarrier } from './use-cause-in-effects.js';

function batchOf(news: readonly Step[]): Batch {
  const batch = new Batch();
  for (const { update, patch, from } of news) {
    if (patch) batch.addPatch(patch, from.state, update.cause);
    else batch.addCause(update.cause);
  }
  return batch;
}

/** What one `useStruxState` keeps across renders. */
export class HookBinding implements StateHost {
  readonly state: ComponentState;
  /** The setter of React's own state, which the hook assigns. */
  advance!: (updater: Advance) => void;
  readonly #initial: Slice;
  #isHydrating = false;
  #committed!: Snapshot;
  /** The snapshot that React is committing while the name changes. */
  #renaming: Snapshot | undefined;
  /** The first snapshot, whose updates have to wait until the initial state is published. */
  #postponed: Snapshot | undefined;
  /** Set from a mount that has left something to publish, until `#finishMount`. */
  #mount: { readonly cause: Cause | undefined } | undefined;
  #writes: WriteLog | undefined;
  #extraRenders = 0;
  #notify: (() => void) | undefined;

  readonly carrier = new CauseCarrier((isRenderDue) => {
    this.#finishMount();
    if (!isRenderDue) return;
    this.#extraRenders++;
    this.#notify?.();
  });

  constructor(initial: Slice, options: StateOptions) {
    this.#initial = initial;
    this.state = new ComponentState(this, options);
    this.state.setInitial({ ...initial });
  }

  // An external store, through which the hook asks for one more render to mark the end of a commit's
  // effects. React reads the store's server value only on a server or while hydrating.
  readonly subscribe = (notify: () => void): (() => void) => {
    this.#notify = notify;
    return () => (this.#notify = undefined);
  };

  readonly countRenders = (): number => this.#extraRenders;

  readonly countRendersOnServer = (): number => {
    this.#isHydrating = true;
    return this.#extraRenders;
  };

  /** The snapshot of the first render. Read it after the external store. */
  get first(): Snapshot {
    if (this.#committed) return this.#committed;
    const started = this.#isHydrating ? this.#initial : this.state.startWithWaitingValues();
    const state = isShallowEqual(started, this.#initial) ? this.#initial : started;
    return (this.#committed = { state, step: undefined, cause: undefined });
  }

  readonly setState = (given: Patch | ((state: Slice) => Patch), callback?: () => void): void => {
    const { state } = this;
    checkSetState(state.name, typeof given === 'function' ? null : given, callback);
    let done = callback;
    if (state.hasMounted) state.willUpdate();
    else done = state.noteEarlyUpdate(() => this.setState(given, callback), callback);
    const update = new Update(done);
    const patchFor = (current: Slice): Patch => {
      const patch = typeof given === 'function' ? given(current) : given;
      checkSetState(state.name, patch);
      return patch;
    };
    if (state.isShared)
      (this.#writes ??= new WriteLog(state, this)).addWrite(update, given, patchFor);
    this.advance(createUpdater(update, patchFor));
  };

  /** Call at each mount, and when the name changes. `snapshot` is the one that React is committing. */
  connect(name: string, snapshot: Snapshot): void {
    const { state } = this;
    const isFirst = !state.hasMounted;
    this.#writes?.stay();
    this.#renaming = snapshot;
    state.rename(name);
    this.#renaming = undefined;
    state.mount();
    // Publishing waits until the parents and later siblings have mounted too. An empty update does
    // that, but would make React discard the server's HTML of a boundary that is still hydrating.
    if (isFirst && state.isInitialDue && !this.#isHydrating) {
      this.setState(null, () => {});
      this.#postponed = snapshot;
    } else if (!this.#postponed && state.isCommitDue) {
      this.#mount = { cause: causes.current() };
      void Promise.resolve().then(() => this.#finishMount());
    }
    state.connect();
  }

  /** Publishes what is due from the mount. A passive effect or a microtask calls this, whichever is first. */
  #finishMount(): void {
    const mount = this.#mount;
    this.#mount = undefined;
    if (mount) causes.run(mount.cause, () => this.state.commit(undefined));
  }

  disconnect(): void {
    this.#mount = undefined;
    this.state.disconnect();
    this.#writes?.leave();
  }

  /** Call while rendering. Works out which change the effects of the commit will react to. */
  noteCause(snapshot: Snapshot): void {
    if (snapshot.step) snapshot.cause = batchOf(newsIn(snapshot)).causeOfEffects(this.state.name);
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
    // Behind a transition, React may have applied earlier updates again on top of an external one.
    for (const { update } of news) if (update.external) this.state.applied(update.external, true);
    const batch = batchOf(news);
    const cause = batch.causeOfEffects(this.state.name);
    this.state.commit(batch);
    for (const { update } of news) {
      if (update.callback) causes.run(cause ?? update.cause, update.callback);
    }
  }

  read(): Slice {
    return { ...this.#committed.state };
  }

  set(values: Slice): void {
    this.setState((state) => differing(values, state));
  }

  apply(external: ExternalUpdate): void {
    const update = new Update(undefined, external);
    this.#writes?.addExternal(update, external);
    this.advance(createExternalUpdater(update, external));
  }

  /** A shared update in the same batch as a change of name belongs to the old name. */
  rename(changeName: () => void): void {
    this.commit(this.#renaming!);
    changeName();
  }
}
