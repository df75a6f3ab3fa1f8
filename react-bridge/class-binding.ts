import { Component } from 'react';
import type { Adoption } from '../src/core/adoption.js';
import { Batch } from '../src/core/batch.js';
import { Binding } from '../src/core/binding.js';
import { differing } from '../src/core/own.js';
import type { Cause, MemberHandler, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import {
  createUpdate,
  Reruns,
  type ClassUpdate,
  type Patch,
  type Updater,
} from './class-update.js';

export interface BoundComponent extends Component<{ struxName?: string | undefined }, Slice> {
  componentTakesState?: MemberHandler;
}

/** What React gives each class, for `createClass`. Only `enqueueReplaceState` can remove a key. */
interface Queue {
  readonly updater: Record<
    'enqueueSetState' | 'enqueueReplaceState',
    (instance: object, updater: Updater, callback: () => void) => void
  >;
}

/** The instance whose `setState` React rendered last. */
let lastUpdated: ClassBinding | undefined;

/** Until that instance has published, its cause also stands for the children that it renders. */
export function causeOfRender(): Cause | undefined {
  return lastUpdated?.pendingCause;
}

/** A class instance's side of Strux. The instance says when React mounts and updates it. */
export class ClassBinding extends Binding<BoundComponent> {
  waiting = true;
  settling = false;
  /** The updates that React has applied in its latest render, which it may yet abandon. */
  #batch: Batch | undefined;
  /** The state that this render began with, and whether it has made another of it. */
  #base: Slice | undefined;
  #hasMerged = false;
  #lastApplied: ClassUpdate | undefined;
  #adoptions: Adoption[] | undefined;
  #isCommitDue = false;
  #reruns: Reruns | undefined;

  readonly handler: MemberHandler = (appState, source, diff) =>
    this.instance.componentTakesState?.(appState, source, diff);

  get pendingCause(): Cause | undefined {
    return this.#batch?.causeOfEffects(this.name);
  }

  protected readState(): Slice {
    const state = { ...this.instance.state };
    return this.#reruns?.restore(state) ?? state;
  }

  /** Call it at the mount. A `setState` that comes first does so itself. */
  noteInitialState(): void {
    if (!this.initial) this.setInitial(this.readState());
  }

  takeNameFromProps(): void {
    this.rename(this.instance.props.struxName);
  }

  setState(given: Patch | Updater, callback?: () => void): void {
    if (this.hasMounted) {
      this.syncIfAway();
    } else {
      this.noteInitialState();
      const original = callback;
      callback = this.noteEarlyUpdate(
        () => this.setState(given, original),
        original?.bind(this.instance),
      );
    }
    const update = createUpdate(given);
    Component.prototype.setState.call(
      this.instance,
      (state: Slice, props: Slice) => this.#apply(update, state, props),
      // Unlike `componentDidUpdate`, this also runs when rendering is skipped.
      () => this.#commit(update, callback),
    );
  }

  fill(values: Slice): void {
    this.setState((state) => differing(values, state));
  }

  protected adopt(adoption: Adoption): void {
    const update = createUpdate(null);
    const { updater } = this.instance as unknown as Queue;
    (updater.enqueueReplaceState ?? updater.enqueueSetState)(
      this.instance,
      (state) => this.#applyAdoption(update, adoption, state),
      () => this.#commit(update, undefined),
    );
  }

  /** An update in the same batch as a change of name belongs to the old name. */
  protected moveShared(changeName: () => void): void {
    this.#publish();
    changeName();
  }

  /** Joins with all of its rules. It answers requests once it has committed what joining has set. */
  override rejoin(): void {
    this.settling = true;
    runtime.join(this);
    this.settling = !!runtime.members.get(this)?.isHoldingBack;
    if (!this.settling) return;
    this.setState(null, () => {
      this.settling = false;
      if (runtime.members.has(this)) runtime.join(this);
    });
  }

  /** Whether the render under way has an update, and so ends in a commit of ours. True once for each. */
  takeCommitDue(): boolean {
    const isDue = this.#isCommitDue;
    this.#isCommitDue = false;
    return isDue;
  }

  leave(): void {
    runtime.leave(this);
    if (lastUpdated === this) lastUpdated = undefined;
  }

  /** The updater that React gets. Only while it renders is it known which calls make up a batch. */
  #apply(update: ClassUpdate, state: Slice, props: Slice): Patch {
    const { given } = update;
    const patch = typeof given === 'function' ? given.call(this.instance, state, props) : given;
    update.latestPatch = patch;
    const batch = this.#batchFor(update, state);
    this.#hasMerged ||= patch != null;
    if (update.isCommitted) (this.#reruns ??= new Reruns()).note(update, batch.isSet);
    else if (patch == null) batch.addCause(update.cause);
    else batch.addPatch(patch, state, update.cause);
    return patch;
  }

  #applyAdoption(update: ClassUpdate, adoption: Adoption, state: Slice | null): Slice | null {
    const before = state ?? {};
    let batch = this.#batchFor(update, state!);
    if (!update.isCommitted) adoption.yieldTo((key) => batch.changes(key));
    const next = adoption.applyTo(before);
    this.#hasMerged ||= next !== before;
    if (adoption.reset) batch = this.#batch = new Batch();
    if (!update.isCommitted) {
      batch.addCause(update.cause);
      (this.#adoptions ??= []).push(adoption);
    }
    return next === before ? state : next;
  }

  #batchFor(update: ClassUpdate, state: Slice): Batch {
    // React makes a new state of each patch, so the same one again means that it has started over.
    // StrictMode only calls each updater twice.
    const hasStartedOver = this.#hasMerged && this.#base === state && update !== this.#lastApplied;
    this.#lastApplied = update;
    if (!this.#batch || hasStartedOver) {
      this.#batch = new Batch();
      this.#base = state;
      this.#hasMerged = false;
      this.#adoptions = undefined;
      this.#reruns?.startRender();
    }
    if (!update.isCommitted) {
      this.#isCommitDue = true;
      // oxlint-disable-next-line typescript/no-this-alias -- It is kept for other instances.
      lastUpdated = this;
    }
    return this.#batch;
  }

  /** The first update of a commit publishes the whole batch. */
  #commit(update: ClassUpdate, callback: (() => void) | undefined): void {
    const cause = this.pendingCause;
    update.isCommitted = true;
    update.publishedPatch = update.latestPatch;
    this.takeNameFromProps();
    this.#publish();
    if (callback) runtime.withCause(cause ?? update.cause, () => callback.call(this.instance));
  }

  #publish(): void {
    const batch = this.#batch;
    if (this.#adoptions && this.#reruns) this.didRebase();
    if (batch && this.#reruns?.commit() === false) this.#reruns = undefined;
    if (this.#adoptions) for (const adoption of this.#adoptions) this.didAdopt(adoption);
    this.#batch = this.#base = this.#lastApplied = this.#adoptions = undefined;
    this.#isCommitDue = false;
    runtime.withCause(batch?.causeOfChange(this.name), () => this.publishCommitted(batch));
  }
}
