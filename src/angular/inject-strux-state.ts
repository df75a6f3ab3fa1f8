import type { WritableSignal } from '@angular/core';
import {
  checkInitialState,
  checkName,
  checkObject,
  getOwn,
  ImmediateState,
  isShallowEqual,
  optionsOfImmediateHook,
  pick,
  publishedSlice,
} from '../core/binding/index.js';
import type {
  Declared,
  HookHint,
  HookName,
  ImmediateHost,
  Slice,
  StruxStateOptions,
} from '../core/binding/index.js';
import type { HookState } from '../core/index.js';
import { isCauseOurs } from './effect-cause.js';
import { signal, untracked } from './needs-angular-16.2.js';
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

/** One call of `injectStruxState`: the signal, and core's side of it. */
class SignalState implements ImmediateHost {
  readonly signal: WritableSignal<Slice>;
  readonly #state: ImmediateState;
  readonly #setSignal: (state: Slice) => void;
  readonly #owner: Owner;
  readonly #name: unknown;
  #isHandedOut = false;
  /** The round of the change detection that is to follow the next commit, if one is. */
  #followUpRound: number | undefined;

  constructor(owner: Owner, name: unknown, initialState: unknown, options: unknown) {
    const checked = optionsOfImmediateHook('injectStruxState', name, options);
    this.#owner = owner;
    this.#name = name;
    this.signal = signal(checkInitialState(checked.name, initialState));
    this.#state = new ImmediateState('injectStruxState', this, checked);
    if (checked.publishesInitial) this.#wantFollowUp();
    this.#setSignal = this.signal.set.bind(this.signal);
    // An effect would learn of a write too late to know its cause, or the name that the write belongs to.
    this.signal.set = (state) => this.#update(() => state, true);
    this.signal.update = (updater) => this.#update(updater, false);
    // Only Angular 16 has `mutate`.
    if ('mutate' in this.signal) this.signal.mutate = () => this.#refuseMutation();
  }

  /** Joins a name, or moves to another. */
  start(name: unknown): void {
    this.#state.join(name);
    this.#state.goLive();
  }

  handOut(): WritableSignal<Slice> {
    this.#isHandedOut = true;
    return this.signal;
  }

  /** Ends in a microtask, since the owner's `onDestroy` callbacks and effect cleanups come later. */
  stop(): void {
    this.#state.leave();
    queueMicrotask(() => this.#state.end());
  }

  aroundCommit(commit: () => void): void {
    const round = this.#followUpRound;
    this.#followUpRound = undefined;
    const readSlice = (): Slice => publishedSlice(this.#state.name) ?? {};
    const before = readSlice();
    commit();
    if (round && !isShallowEqual(before, readSlice())) this.#owner.followUp.request(round);
  }

  read(): Slice {
    return { ...untracked(this.signal) };
  }

  write(state: Slice): void {
    if (isShallowEqual(state, untracked(this.signal))) return;
    // Entering the zone costs a change detection, which merely creating the state must not.
    if (this.#isHandedOut) this.#owner.inside(() => this.#write(state));
    else this.#write(state);
  }

  scheduleCommit(): void {
    const commit = (): void => this.#owner.ifActive(() => this.#state.commit());
    // A microtask in the zone would be followed by a change detection, whose hooks may set again.
    this.#owner.ifActive(() => queueMicrotask(commit));
  }

  #refuseMutation(): never {
    throw new TypeError(
      `[strux] ${this.#state.name}'s state cannot be mutated in place. Use update.`,
    );
  }

  /** @param namesEveryKey An updater spreads the keys that it does not mean, but `set` means all. */
  #update(updater: Updater, namesEveryKey: boolean): void {
    // The effect that follows the name may have yet to see the present one.
    if (typeof this.#name === 'function' && this.#state.hasJoined) {
      this.#owner.ifActive(() => this.#state.join(valueOf(this.#name)));
    }
    const before = untracked(this.signal);
    const state = checkObject(`${this.#state.name}'s state`, updater(before));
    if (state === before && !namesEveryKey) return;
    this.#write(state);
    this.#state.notePatch(namesEveryKey ? state : {}, before);
    if (this.#state.hasJoined) return;
    // The keys that `set` has left unchanged are defaults, which must not replace the values of its name.
    const replay = namesEveryKey ? changeBetween(before, state) : updater;
    this.#state.noteEarlyWrite(() => this.#update(replay, false), this.#earlyName());
  }

  #earlyName(): string | undefined {
    try {
      return checkName(
        '',
        untracked(() => valueOf(this.#name)),
      );
    } catch {
      // An input may not be set yet. Joining reports a name that is still bad.
      return undefined;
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
    for (const key of changed) this.#state.noteChange(key);
  }
}

/**
 * A writable signal whose value, an object, is published under `name` in the microtask after it was
 * set. Replace the object, as with any signal: a change in place is not seen. The state ends with its injector.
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
export function injectStruxState<Name extends HookName, Initial extends Declared<Name>>(
  name: MaybeSignal<Name> | HookHint,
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
