import { Component } from 'react';
import type { Adoption } from '../src/core/adoption.js';
import { Batch } from '../src/core/batch.js';
import { Binding } from '../src/core/binding.js';
import { reportOnce } from '../src/core/report-once.js';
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
import { holdCause, isDeep, releaseCause } from './held-cause.js';
import { WriteLog } from './write-log.js';

export interface BoundComponent extends Component<{ struxName?: string | undefined }, Slice> {
  componentTakesState?: MemberHandler;
}

/** What React gives each class, for `createClass`. Only `enqueueReplaceState` can remove a key. */
interface Queue {
  readonly updater?: {
    enqueueReplaceState?(instance: object, updater: Updater, callback: () => void): void;
  };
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
  #lastState: Slice | undefined;
  #adoptions: Adoption[] | undefined;
  #isCommitDue = false;
  #reruns: Reruns | undefined;
  #writes: WriteLog | undefined;
  /** Set while the cause of the batch is held for the effects of the instance's children. */
  #ticket: number | undefined;
  readonly #mountLate: (binding: ClassBinding) => void;

  /** @param mountLate Called if React commits an update of an instance whose mount nobody has seen. */
  constructor(instance: BoundComponent, mountLate: (binding: ClassBinding) => void) {
    super(instance);
    this.#mountLate = mountLate;
  }

  readonly handler: MemberHandler = (appState, source, diff) =>
    this.instance.componentTakesState?.(appState, source, diff);

  get pendingCause(): Cause | undefined {
    return this.#batch?.causeOfEffects(this.name);
  }

  get hasPendingUpdate(): boolean {
    return !!this.#batch;
  }

  override mount(): void {
    this.#writes?.stay();
    super.mount();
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
    if (this.isShared) {
      this.#writes ??= new WriteLog(this, () => this.readState());
      this.#writes.addWrite(update, (state) => this.#patchOf(update, state, this.instance.props));
    }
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
    this.#writes?.addAdoption(update, adoption);
    const apply = (state: Slice): Slice | null => this.#applyAdoption(update, adoption, state);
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
      `This React has no enqueueReplaceState, so Strux cannot remove "${removed[0]}" from ${this.name}'s state, and has set it to undefined. Give the key a value in the initial state.`,
    );
    return { ...Object.fromEntries(removed.map((key) => [key, undefined])), ...next };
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
    this.#writes?.leave();
    if (lastUpdated === this) lastUpdated = undefined;
  }

  #patchOf({ given }: ClassUpdate, state: Slice, props: Slice): Patch {
    return typeof given === 'function' ? given.call(this.instance, state, props) : given;
  }

  /** The updater that React gets. Only while it renders is it known which calls make up a batch. */
  #apply(update: ClassUpdate, state: Slice, props: Slice): Patch {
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
    // React makes a new state of each patch, so the same one again means that it has started over.
    // StrictMode only calls each updater twice with the same state.
    const isSecondCall = update === this.#lastApplied && state === this.#lastState;
    const hasStartedOver = this.#hasMerged && this.#base === state && !isSecondCall;
    this.#lastApplied = update;
    this.#lastState = state;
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
    if (!this.hasMounted) this.#mountLate(this);
    this.#writes?.prune();
    this.#releaseAfterEffects();
    this.takeNameFromProps();
    this.#publish();
    if (callback) runtime.withCause(cause ?? update.cause, () => callback.call(this.instance));
  }

  #publish(): void {
    const batch = this.#batch;
    if (this.#adoptions && this.#reruns) this.didRebase();
    if (batch && this.#reruns?.commit() === false) this.#reruns = undefined;
    if (this.#adoptions) for (const adoption of this.#adoptions) this.didAdopt(adoption);
    this.#batch = this.#base = this.#lastApplied = this.#lastState = this.#adoptions = undefined;
    this.#isCommitDue = false;
    runtime.withCause(batch?.causeOfChange(this.name), () => this.publishCommitted(batch));
  }
}
