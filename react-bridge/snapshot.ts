/**
 * What `useStruxState` keeps in React's state. Behind a pending transition, React applies every
 * later update again at each render, so only a record of the updates tells what is new.
 */
import { causes, differing, type ExternalUpdate, type Slice } from '../src/core/binding/index.js';
import type { Caused } from './use-cause-in-effects.js';

export type Patch = Slice | null | undefined;

/** One call of the setter, or one external update. */
export class Update {
  readonly cause = causes.current();
  readonly callback: (() => void) | undefined;
  readonly external: ExternalUpdate | undefined;
  /** How React applied the update in the latest commit, once the update has been in one. */
  committed: { readonly from: Snapshot; readonly to: Snapshot } | undefined;
  /** Whether the update set nothing when React last applied it. No commit has such an update. */
  isIdle = false;

  constructor(callback: (() => void) | undefined, external?: ExternalUpdate) {
    this.callback = callback;
    this.external = external;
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
  /** The step is dropped when the snapshot is committed. */
  step: Step | undefined;
}

/** An updater for React's own state. */
export type Advance = (from: Snapshot) => Snapshot;

export function createUpdater(update: Update, patchFor: (state: Slice) => Patch): Advance {
  return (from) => {
    // An update that is applied to the same state again keeps the objects that it has published.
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

export function createExternalUpdater(update: Update, external: ExternalUpdate): Advance {
  return (from) => {
    if (update.committed?.from === from) return update.committed.to;
    const changed = external.reset ? undefined : from.step?.changed;
    if (changed && !update.committed) external.yieldTo((key) => Object.hasOwn(changed, key));
    const state = external.applyTo(from.state);
    return { state, step: { update, patch: null, from, changed }, cause: undefined };
  };
}

/** A snapshot's steps that no commit has had, oldest first. A step that a later reset has voided has no patch. */
export function newsIn(snapshot: Snapshot): Step[] {
  const news: Step[] = [];
  let isVoid = false;
  for (let { step } = snapshot; step; step = step.from.step) {
    if (!step.update.committed) news.push(isVoid ? { ...step, patch: null } : step);
    isVoid ||= !!step.update.external?.reset;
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
