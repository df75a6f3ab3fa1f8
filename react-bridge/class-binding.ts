import { Component } from 'react';
import {
  Batch,
  causes,
  ComponentState,
  differing,
  optionsOfClass,
  reportOnce,
  WriteLog,
} from '../src/core/binding/index.js';
import type {
  Cause,
  ExternalUpdate,
  MemberHandler,
  Slice,
  StateHost,
} from '../src/core/binding/index.js';
import {
  createUpdate,
  Reruns,
  type ClassUpdate,
  type Patch,
  type Updater,
} from './class-update.js';
import { holdCause, isDeep, releaseCause } from './held-cause.js';

export interface BoundComponent extends Component<{ struxName?: string | undefined }, Slice> {
  componentTakesState?: MemberHandler;
}

/** React's private queue, which it gives each instance. Only `enqueueReplaceState` can remove a key. */
interface Queue {
  readonly updater?: {
    enqueueReplaceState?(instance: object, updater: Updater, callback: () => void): void;
  };
}

/** The instance whose `setState` React rendered last. */
let lastUpdated: ClassBinding | undefined;

/** The cause of the update that React is rendering. The children of the updated instance inherit it. */
export function causeOfRender(): Cause | undefined {
  return lastUpdated?.pendingCause;
}

/** Ties one class instance's updates to core. `Lifecycle` says when React mounts and unmounts the instance. */
export class ClassBinding implements StateHost {
  readonly instance: BoundComponent;
  readonly state: ComponentState;
  /** The updates that React has applied in its latest render, which React may yet abandon. */
  #batch: Batch | undefined;
  /** The state that this render began with, and whether an update has replaced that state. */
  #base: Slice | undefined;
  #hasMerged = false;
  #lastApplied: ClassUpdate | undefined;
  #lastState: Slice | undefined;
  #externals: ExternalUpdate[] | undefined;
  #isCommitDue = false;
  #reruns: Reruns | undefined;
  #writes: WriteLog | undefined;
  /** Set while the cause of the batch is held for the effects of the instance's children. */
  #ticket: number | undefined;
  readonly #mountLate: (binding: ClassBinding) => void;

  /** @param mountLate Called if React commits an update of an instance whose mount nobody has seen. */
  constructor(instance: BoundComponent, mountLate: (binding: ClassBinding) => void) {
    const handler: MemberHandler = (appState, source, diff) =>
      instance.componentTakesState?.(appState, source, diff);
    this.instance = instance;
    this.state = new ComponentState(this, optionsOfClass(instance, handler));
    this.#mountLate = mountLate;
  }

  get pendingCause(): Cause | undefined {
    return this.#batch?.causeOfEffects(this.state.name);
  }

  get hasPendingUpdate(): boolean {
    return !!this.#batch;
  }

  /** Call at each mount. */
  mount(): void {
    this.#writes?.stay();
    this.noteInitialState();
    this.takeNameFromProps();
    // React 19 may apply an update in a tree that Activity hides, and never call the update's callback.
    const mayLackCallback = this.state.hasMounted && this.hasPendingUpdate;
    this.state.mount();
    // An empty update publishes what is due, once parents and later siblings have mounted too.
    if (this.state.isInitialDue || mayLackCallback) this.setState(null);
  }

  read(): Slice {
    const state = { ...this.instance.state };
    return this.#reruns?.restore(state) ?? state;
  }

  /** Takes the present state for the initial one, unless that is known already. */
  noteInitialState(): void {
    if (!this.state.initialState) this.state.setInitial(this.read());
  }

  takeNameFromProps(): void {
    const { state } = this;
    if (!state.rename(this.instance.props.struxName) || !state.isConnected) return;
    if (state.waiting) state.connect('waiting');
    else this.connect();
  }

  setState(given: Patch | Updater, callback?: () => void): void {
    if (this.state.hasMounted) {
      this.state.willUpdate();
    } else {
      this.noteInitialState();
      const original = callback;
      callback = this.state.noteEarlyUpdate(
        () => this.setState(given, original),
        original?.bind(this.instance),
      );
    }
    const update = createUpdate(given);
    if (this.state.isShared) {
      this.#writes ??= new WriteLog(this.state, this);
      this.#writes.addWrite(update, given, (state) =>
        this.#patchOf(update, state, this.instance.props),
      );
    }
    Component.prototype.setState.call(
      this.instance,
      (state: Slice, props: Slice) => this.#applyOwn(update, state, props),
      // Unlike `componentDidUpdate`, this callback also runs when rendering is skipped.
      () => this.#commit(update, callback),
    );
  }

  set(values: Slice): void {
    this.setState((state) => differing(values, state));
  }

  apply(external: ExternalUpdate): void {
    const update = createUpdate(null);
    this.#writes?.addExternal(update, external);
    const apply = (state: Slice): Slice | null => this.#applyExternal(update, external, state);
    const commit = (): void => this.#commit(update, undefined);
    const { instance } = this;
    const { updater } = instance as Queue;
    if (updater?.enqueueReplaceState) return updater.enqueueReplaceState(instance, apply, commit);
    const merge = (state: Slice): Patch => this.#blankRemovedKeys(state, apply(state));
    Component.prototype.setState.call(instance, merge, commit);
  }

  /** `setState` cannot remove a key, so it gets `undefined` for each one that `next` lacks. */
  #blankRemovedKeys(state: Slice | null, next: Slice | null): Patch {
    const removed = Object.keys(state ?? {}).filter((key) => !Object.hasOwn(next!, key));
    if (!removed.length) return next;
    reportOnce(
      'enqueueReplaceState',
      `This React has no enqueueReplaceState, so Strux cannot remove "${removed[0]}" from ${this.state.name}'s state, and has set it to undefined. Give the key a value in the initial state.`,
    );
    return { ...Object.fromEntries(removed.map((key) => [key, undefined])), ...next };
  }

  /** An update in the same batch as a change of name belongs to the old name. */
  rename(changeName: () => void): void {
    this.#publish();
    changeName();
  }

  /** Starts to observe with all rules. The instance answers requests once it has committed what it caught up on. */
  connect(): void {
    const { state } = this;
    if (state.connect('settling')) this.setState(null, () => state.isConnected && state.connect());
  }

  /** Whether the render under way has an update, and so will end in `#commit`. True once a render. */
  takeCommitDue(): boolean {
    const isDue = this.#isCommitDue;
    this.#isCommitDue = false;
    return isDue;
  }

  disconnect(): void {
    this.state.disconnect();
    this.#writes?.leave();
    if (lastUpdated === this) lastUpdated = undefined;
  }

  #patchOf({ given }: ClassUpdate, state: Slice, props: Slice): Patch {
    return typeof given === 'function' ? given.call(this.instance, state, props) : given;
  }

  /** The updater that React gets. Only while React renders is it known which calls make up a batch. */
  #applyOwn(update: ClassUpdate, state: Slice, props: Slice): Patch {
    const patch = this.#patchOf(update, state, props);
    update.latestPatch = patch;
    const batch = this.#batchFor(update, state);
    this.#hasMerged ||= patch != null;
    if (update.isCommitted) (this.#reruns ??= new Reruns()).note(update, batch.isSet);
    else if (patch == null) batch.addCause(update.cause);
    else batch.addPatch(patch, state, update.cause);
    this.#holdIfDeep(update);
    return patch;
  }

  #applyExternal(update: ClassUpdate, external: ExternalUpdate, state: Slice | null): Slice | null {
    const before = state ?? {};
    let batch = this.#batchFor(update, state!);
    if (!update.isCommitted) external.yieldTo((key) => batch.changes(key));
    const next = external.applyTo(before);
    this.#hasMerged ||= next !== before;
    if (external.reset) batch = this.#batch = new Batch();
    if (!update.isCommitted) {
      batch.addCause(update.cause);
      (this.#externals ??= []).push(external);
    }
    this.#holdIfDeep(update);
    return next === before ? state : next;
  }

  /** A class has no hook that runs before its children's effects, so it holds a cause as it renders. */
  #holdIfDeep(update: ClassUpdate): void {
    if (this.#ticket === undefined && !isDeep(update.cause)) return;
    releaseCause(this.#ticket);
    const cause = this.pendingCause;
    this.#ticket = isDeep(cause) ? holdCause(cause) : undefined;
  }

  /** React runs the effects of a commit before it renders again, so an empty update marks their end. */
  #releaseAfterEffects(): void {
    const ticket = this.#ticket;
    if (ticket === undefined) return;
    this.#ticket = undefined;
    Component.prototype.setState.call(this.instance, null, () => releaseCause(ticket));
  }

  #batchFor(update: ClassUpdate, state: Slice): Batch {
    // React makes a new state of each patch, so the same state again means that React has started over.
    // StrictMode only calls each updater twice with the same state.
    const isSecondCall = update === this.#lastApplied && state === this.#lastState;
    const hasStartedOver = this.#hasMerged && this.#base === state && !isSecondCall;
    this.#lastApplied = update;
    this.#lastState = state;
    if (!this.#batch || hasStartedOver) {
      this.#batch = new Batch();
      this.#base = state;
      this.#hasMerged = false;
      this.#externals = undefined;
      this.#reruns?.startRender();
    }
    if (!update.isCommitted) {
      this.#isCommitDue = true;
      // oxlint-disable-next-line typescript/no-this-alias -- Other instances ask for it.
      lastUpdated = this;
    }
    return this.#batch;
  }

  /** The first update of a commit publishes the whole batch. */
  #commit(update: ClassUpdate, callback: (() => void) | undefined): void {
    const cause = this.pendingCause;
    update.isCommitted = true;
    update.publishedPatch = update.latestPatch;
    if (!this.state.hasMounted) this.#mountLate(this);
    this.#writes?.prune();
    this.#releaseAfterEffects();
    this.takeNameFromProps();
    this.#publish();
    if (callback) causes.run(cause ?? update.cause, () => callback.call(this.instance));
  }

  #publish(): void {
    const batch = this.#batch;
    // Behind a transition, React may have applied earlier updates again on top of an external one.
    for (const external of this.#externals ?? []) this.state.applied(external, !!this.#reruns);
    if (batch && this.#reruns?.commit() === false) this.#reruns = undefined;
    this.#batch = this.#base = this.#lastApplied = this.#lastState = this.#externals = undefined;
    this.#isCommitDue = false;
    this.state.commit(batch);
  }
}
