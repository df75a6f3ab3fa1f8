/**
 * What `useStruxState` keeps in React's state. Behind a pending transition, React applies every
 * later update again at each render, so only a record of the updates tells what is new.
 */
import type { Adoption } from '../src/core/adoption.js';
import { differing } from '../src/core/own.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { Caused } from './use-cause-in-effects.js';

export type Patch = Slice | null | undefined;

/** One call of the setter, or one adoption. */
export class Update {
  readonly cause = runtime.current.cause;
  readonly callback: (() => void) | undefined;
  readonly adoption: Adoption | undefined;
  /** How it was applied in the latest commit, once it has been in one. */
  committed: { readonly from: Snapshot; readonly to: Snapshot } | undefined;
  /** Whether it set nothing when React last applied it, so that no commit will have it. */
  isIdle = false;

  constructor(callback: (() => void) | undefined, adoption?: Adoption) {
    this.callback = callback;
    this.adoption = adoption;
  }

  get isCommitted(): boolean {
    return this.isIdle || !!this.committed;
  }
}

/** How a snapshot came about. */
export interface Step {
  readonly update: Update;
  readonly patch: Patch;
  readonly from: Snapshot;
  /** The keys that calls of the setter have changed since the last commit, up to here. */
  readonly changed: Slice | undefined;
}

export interface Snapshot extends Caused {
  readonly state: Slice;
  /** Dropped when the snapshot is committed. */
  step: Step | undefined;
}

/** An updater for React's own state. */
export type Advance = (from: Snapshot) => Snapshot;

export function createUpdater(update: Update, patchFor: (state: Slice) => Patch): Advance {
  return (from) => {
    // Applied to the same state again, it keeps the objects that it has published.
    if (update.committed?.from === from) return update.committed.to;
    const patch = patchFor(from.state);
    update.isIdle = !patch && !update.callback;
    if (update.isIdle) return from;
    const state = patch ? { ...from.state, ...patch } : from.state;
    const news = patch && !update.committed ? differing(patch, from.state) : undefined;
    const changed = from.step?.changed ? { ...from.step.changed, ...news } : news;
    return { state, step: { update, patch, from, changed }, cause: undefined };
  };
}

export function createAdopter(update: Update, adoption: Adoption): Advance {
  return (from) => {
    if (update.committed?.from === from) return update.committed.to;
    const changed = adoption.reset ? undefined : from.step?.changed;
    if (changed && !update.committed) adoption.yieldTo((key) => Object.hasOwn(changed, key));
    const state = adoption.applyTo(from.state);
    return { state, step: { update, patch: null, from, changed }, cause: undefined };
  };
}

/** A snapshot's steps that no commit has had, oldest first. One that a later reset has voided has no patch. */
export function newsIn(snapshot: Snapshot): Step[] {
  const news: Step[] = [];
  let isVoid = false;
  for (let { step } = snapshot; step; step = step.from.step) {
    if (!step.update.committed) news.push(isVoid ? { ...step, patch: null } : step);
    isVoid ||= !!step.update.adoption?.reset;
  }
  return news.reverse();
}

export function markCommitted(snapshot: Snapshot): void {
  for (let to = snapshot; to.step;) {
    const { update, from } = to.step;
    update.committed = { from, to };
    to.step = undefined;
    to = from;
  }
}
