/**
 * What `useStruxState` keeps in React's state. Behind a pending transition, React applies every
 * later update again at each render, so only a record of the updates tells what is new.
 */
import type { Adoption } from '../src/core/adoption.js';
import { checkSetState } from '../src/core/checks.js';
import type { Cause, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { Caused } from './use-cause-in-effects.js';

export type Patch = Slice | null | undefined;

/** One call of the setter, or one adoption. */
interface Update {
  readonly cause: Cause | undefined;
  readonly callback: (() => void) | undefined;
  readonly adoption: Adoption | undefined;
  /** How it was applied in the latest commit, once it has been in one. */
  committed: { readonly from: Snapshot; readonly to: Snapshot } | undefined;
}

/** How a snapshot came about. */
interface Step {
  readonly update: Update;
  readonly patch: Patch;
  readonly from: Snapshot;
}

export interface Snapshot extends Caused {
  readonly state: Slice;
  /** Dropped when the snapshot is committed. */
  step: Step | undefined;
}

/** An updater for React's own state. */
export type Advance = (from: Snapshot) => Snapshot;

export function createUpdater(
  name: string,
  given: Patch | ((state: Slice) => Patch),
  callback: (() => void) | undefined,
): Advance {
  const { cause } = runtime.current;
  const update: Update = { cause, callback, adoption: undefined, committed: undefined };
  return (from) => {
    // Applied to the same state again, it keeps the objects that it has published.
    if (update.committed?.from === from) return update.committed.to;
    const patch = typeof given === 'function' ? given(from.state) : given;
    checkSetState(name, patch);
    if (!patch && !callback) return from;
    const state = patch ? { ...from.state, ...patch } : from.state;
    return { state, step: { update, patch, from }, cause: undefined };
  };
}

/** Whether a call of the setter that is yet to be committed has changed a key. */
function hasNewsOf(snapshot: Snapshot, key: string): boolean {
  for (let { step } = snapshot; step && !step.update.adoption?.reset; step = step.from.step) {
    const { update, patch, from } = step;
    if (update.committed || !patch || !Object.hasOwn(patch, key)) continue;
    if (!Object.is(patch[key], from.state[key])) return true;
  }
  return false;
}

export function createAdopter(adoption: Adoption): Advance {
  const { cause } = runtime.current;
  const update: Update = { cause, callback: undefined, adoption, committed: undefined };
  return (from) => {
    if (update.committed?.from === from) return update.committed.to;
    if (!update.committed) adoption.yieldTo((key) => hasNewsOf(from, key));
    const state = adoption.applyTo(from.state);
    return { state, step: { update, patch: null, from }, cause: undefined };
  };
}

/**
 * Marks a snapshot as committed, and returns its steps that no commit had before, oldest first. One
 * that a later reset has voided has no patch.
 */
export function takeNews(snapshot: Snapshot): Step[] {
  const news: Step[] = [];
  let isVoid = false;
  for (let to = snapshot; to.step;) {
    const { step } = to;
    if (!step.update.committed) news.push(isVoid ? { ...step, patch: null } : step);
    isVoid ||= !!step.update.adoption?.reset;
    step.update.committed = { from: step.from, to };
    to.step = undefined;
    to = step.from;
  }
  return news.reverse();
}
