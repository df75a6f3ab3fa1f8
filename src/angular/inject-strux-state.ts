import type { WritableSignal } from '@angular/core';
import { signal, untracked } from './needs-angular-16.2.js';
import { checkName, checkObject } from '../core/checks.js';
import type { Declared, HookState, StruxStateOptions } from '../core/hook-types.js';
import { LiveState } from '../core/live-state.js';
import { getOwn, isShallowEqual, pick } from '../core/own.js';
import type { Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import type { SourceName } from '../core/types.js';
import { isCauseOurs } from './effect-cause.js';
import { Owner, valueOf, type InjectorOption, type MaybeSignal } from './owner.js';

type Updater = (state: Slice) => Slice;

function changedKeys(before: Slice, after: Slice): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (key) =>
      Object.hasOwn(after, key) !== Object.hasOwn(before, key) ||
      !Object.is(getOwn(after, key), getOwn(before, key)),
  );
}

/** An updater that makes the same change to another state. */
function changeBetween(before: Slice, after: Slice): Updater {
  const changed = changedKeys(before, after);
  return (state) => {
    const others = Object.keys(state).filter((key) => !changed.includes(key));
    return { ...pick(state, others), ...pick(after, changed) };
  };
}

/** By name, the shared states whose owner is ending. Its last callbacks may still set them. */
const leaving = new Map<unknown, Set<SignalState>>();

class SignalState extends LiveState {
  readonly signal: WritableSignal<Slice>;
  readonly #setSignal: (state: Slice) => void;
  readonly #owner: Owner;
  readonly #name: unknown;
  #isHandedOut = false;
  /** The round of the change detection that is to follow the next commit, if one is. */
  #followUpRound: number | undefined;

  constructor(owner: Owner, name: unknown, initialState: unknown, options: unknown) {
    super('injectStruxState', name, options);
    const initial = this.checkInitial(initialState);
    this.setInitial({ ...initial });
    this.#owner = owner;
    this.#name = name;
    if (this.isInitialDue) this.#wantFollowUp();
    this.signal = signal(initial);
    this.#setSignal = this.signal.set.bind(this.signal);
    // An effect would learn of a write too late to know its cause, or the name that it belongs to.
    this.signal.set = (state) => this.#update(() => state, true);
    this.signal.update = (updater) => this.#update(updater, false);
    // Only Angular 16 has it.
    if ('mutate' in this.signal) this.signal.mutate = () => this.#refuseMutation();
  }

  /** Joins a name, or moves to another. */
  start(name: unknown): void {
    this.join(name);
    this.goLive();
  }

  handOut(): WritableSignal<Slice> {
    this.#isHandedOut = true;
    return this.signal;
  }

  /** Ends in a microtask, since the owner's `onDestroy` callbacks and effect cleanups come later. */
  stop(): void {
    this.leave();
    const { name } = this;
    if (this.isShared) leaving.set(name, (leaving.get(name) ?? new Set<SignalState>()).add(this));
    queueMicrotask(() => {
      leaving.delete(name);
      this.end();
    });
  }

  override join(name: unknown): void {
    // A successor builds on the slice, which must have its predecessor's last writes.
    if (name !== this.name || !this.hasMounted) {
      const predecessors = leaving.get(name) ?? [];
      leaving.delete(name);
      for (const state of predecessors) state.commit();
    }
    super.join(name);
  }

  protected override commit(): void {
    const round = this.#followUpRound;
    this.#followUpRound = undefined;
    const before = runtime.getSlice(this.name) ?? {};
    super.commit();
    if (round && !isShallowEqual(before, runtime.getSlice(this.name) ?? {})) {
      this.#owner.followUp.request(round);
    }
  }

  protected readState(): Slice {
    return { ...untracked(this.signal) };
  }

  protected writeState(state: Slice): void {
    if (isShallowEqual(state, untracked(this.signal))) return;
    // Entering the zone costs a change detection, which merely being made must not.
    if (this.#isHandedOut) this.#owner.inside(() => this.#write(state));
    else this.#write(state);
  }

  protected scheduleCommit(): void {
    const commit = (): void => this.#owner.ifActive(() => this.commit());
    // A microtask in the zone would be followed by a change detection, whose hooks may set again.
    this.#owner.ifActive(() => queueMicrotask(commit));
  }

  #refuseMutation(): never {
    throw new TypeError(`[strux] ${this.name}'s state cannot be mutated in place. Use update.`);
  }

  /** @param namesEveryKey An updater spreads the keys that it does not mean, but `set` means all. */
  #update(updater: Updater, namesEveryKey: boolean): void {
    if (typeof this.#name === 'function') this.#owner.ifActive(() => this.#followName());
    const before = untracked(this.signal);
    const state = checkObject(`${this.name}'s state`, updater(before));
    if (state === before && !namesEveryKey) return;
    this.#write(state);
    this.notePatch(namesEveryKey ? state : {}, before);
    if (this.hasMounted) return;
    // What `set` has left as it was are defaults, which must not replace the values of its name.
    const replay = namesEveryKey ? changeBetween(before, state) : updater;
    this.noteEarlyUpdate(() => this.#update(replay, false), undefined);
  }

  /** Moves to the name at the time of an update, which the effect may have yet to see. */
  #followName(): void {
    if (this.hasMounted) return this.join(valueOf(this.#name));
    try {
      this.name = checkName('', valueOf(this.#name));
    } catch {
      // An input may not be set yet. Joining reports a name that is still bad.
    }
  }

  #wantFollowUp(): void {
    this.#followUpRound ??= this.#owner.followUp.nextRound();
  }

  #write(state: Slice): void {
    this.#wantFollowUp();
    const before = untracked(this.signal);
    if (state === before) return;
    const changed = changedKeys(before, state);
    // Prolonging a hold costs a rerun of the render hooks, of which Angular allows ten.
    if (changed.length || !isCauseOurs()) this.#owner.carryCause();
    this.#setSignal(state);
    for (const key of changed) this.noteChange(key);
  }
}

/**
 * A writable signal whose value, an object, is published under `name` in the microtask after it was
 * set. Replace the object, as with any signal: a change in place is not seen. It ends with its injector.
 *
 * @param name A signal is first read when the component's effects first run.
 * @param initialState An object, or a function that returns one.
 * @throws {TypeError} If the name, the initial state or an option is malformed.
 * @example
 * readonly cart = injectStruxState('Cart', { count: 0 });
 * add() {
 *   this.cart.update((cart) => ({ ...cart, count: cart.count + 1 }));
 * }
 */
export function injectStruxState<Name extends SourceName, Initial extends Declared<Name>>(
  name: MaybeSignal<Name>,
  initialState: Initial | (() => Initial),
  options?: StruxStateOptions<HookState<Name, Initial>> & InjectorOption,
): WritableSignal<HookState<Name, Initial>>;
export function injectStruxState(
  name: unknown,
  initialState: unknown,
  options: unknown = {},
): WritableSignal<Slice> {
  const owner = new Owner('injectStruxState', options, injectStruxState);
  const state = new SignalState(owner, name, initialState, options);
  owner.onEnd(() => state.stop());
  if (typeof name === 'function') owner.watch([name], (current) => state.start(current));
  else owner.ifActive(() => state.start(name));
  return state.handOut();
}
