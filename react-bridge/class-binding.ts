import type { Component } from 'react';
import { Batch } from '../src/core/batch.js';
import { Binding } from '../src/core/binding.js';
import type { Cause, MemberHandler, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import { Reruns, type ClassUpdate, type Patch } from './class-update.js';

export interface BoundComponent extends Component<{ struxName?: string | undefined }, Slice> {
  componentTakesState?: MemberHandler;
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
  /** The updates that React has applied in its latest render, which it may yet abandon. */
  #batch: Batch | undefined;
  /** The state that this render began with, and whether it has made another of it. */
  #base: Slice | undefined;
  #hasMerged = false;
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

  /** Call it at the mount, and before each `setState`, which may come first. */
  noteInitialState(): void {
    if (!this.initial) this.setInitial(this.readState());
  }

  takeNameFromProps(): void {
    this.rename(this.instance.props.struxName);
  }

  /** The updater that React gets. Only while it renders is it known which calls make up a batch. */
  apply(update: ClassUpdate, state: Slice, props: Slice): Patch {
    const { given } = update;
    const patch = typeof given === 'function' ? given.call(this.instance, state, props) : given;
    update.latestPatch = patch;
    this.#noteApplied(update, state, patch);
    return patch;
  }

  #noteApplied(update: ClassUpdate, state: Slice, patch: Patch): void {
    // React makes a new state of each patch, so the same one again means that it has started over.
    if (!this.#batch || (this.#hasMerged && this.#base === state)) {
      this.#batch = new Batch();
      this.#base = state;
      this.#hasMerged = false;
      this.#reruns?.startRender();
    }
    if (patch != null) this.#hasMerged = true;
    if (update.isCommitted) return (this.#reruns ??= new Reruns()).note(update, this.#batch.isSet);
    if (patch == null) this.#batch.addCause(update.cause);
    else this.#batch.addPatch(patch, state, update.cause);
    this.#isCommitDue = true;
    // oxlint-disable-next-line typescript/no-this-alias -- It is kept for other instances.
    lastUpdated = this;
  }

  /** Whether the render under way has an update, and so ends in `commit`. True once for each. */
  takeCommitDue(): boolean {
    const isDue = this.#isCommitDue;
    this.#isCommitDue = false;
    return isDue;
  }

  /** The first update of a commit publishes the whole batch. */
  commit(update: ClassUpdate, callback: (() => void) | undefined): void {
    const batch = this.#batch;
    const cause = this.pendingCause;
    this.#batch = this.#base = undefined;
    this.#isCommitDue = false;
    update.isCommitted = true;
    update.publishedPatch = update.latestPatch;
    if (batch && this.#reruns?.commit() === false) this.#reruns = undefined;
    runtime.withCause(batch?.causeOfChange(this.name), () => {
      this.takeNameFromProps();
      this.publishCommitted(batch);
    });
    if (callback) runtime.withCause(cause ?? update.cause, () => callback.call(this.instance));
  }

  leave(): void {
    runtime.leave(this);
    if (lastUpdated === this) lastUpdated = undefined;
  }
}
