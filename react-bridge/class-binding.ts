import type { Component } from 'react';
import { Batch } from '../src/core/batch.js';
import { Binding } from '../src/core/binding.js';
import type { Cause, MemberHandler, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';

export interface BoundComponent extends Component<{ struxName?: string | undefined }, Slice> {
  componentTakesState?: MemberHandler;
}

/** One call of `setState`. */
export interface Update {
  readonly cause: Cause | undefined;
  /** Behind a pending transition, React applies it again at each render. That is no news. */
  isCommitted: boolean;
}

/** The updates that React has applied in one render, which it may yet abandon. */
interface Render {
  /** The state that it began with. */
  readonly base: Slice;
  readonly batch: Batch;
  hasMerged: boolean;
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
  #render: Render | undefined;

  readonly handler: MemberHandler = (appState, source, diff) =>
    this.instance.componentTakesState?.(appState, source, diff);

  get pendingCause(): Cause | undefined {
    return this.#render?.batch.causeOfEffects(this.name);
  }

  protected readState(): Slice {
    return { ...this.instance.state };
  }

  /** Call it at the mount, and before each `setState`, which may come first. */
  noteInitialState(): void {
    if (!this.initial) this.setInitial(this.readState());
  }

  /** Only while React renders is it known which calls make up a batch. */
  noteApplied(update: Update, state: Slice, patch: Slice | null | undefined): void {
    // React makes a new state of each patch, so the same one again means that it has started over.
    if (!this.#render || (this.#render.hasMerged && this.#render.base === state)) {
      this.#render = { base: state, batch: new Batch(), hasMerged: false };
    }
    if (patch != null) this.#render.hasMerged = true;
    if (update.isCommitted) return;
    if (patch == null) this.#render.batch.addCause(update.cause);
    else this.#render.batch.addPatch(patch, state, update.cause);
    // oxlint-disable-next-line typescript/no-this-alias -- It is kept for other instances.
    lastUpdated = this;
  }

  /** The first update of a commit publishes the whole batch. */
  commit(update: Update, callback: (() => void) | undefined): void {
    const batch = this.#render?.batch;
    const cause = this.pendingCause;
    this.#render = undefined;
    update.isCommitted = true;
    runtime.withCause(batch?.causeOfChange(this.name), () => {
      this.rename(this.instance.props.struxName);
      this.publishCommitted(batch);
    });
    if (callback) runtime.withCause(cause ?? update.cause, () => callback.call(this.instance));
  }

  leave(): void {
    runtime.leave(this);
    if (lastUpdated === this) lastUpdated = undefined;
  }
}
