import { signal, untracked, type WritableSignal } from '@angular/core';
import { checkObject } from '../core/checks.js';
import type { Declared, HookState, StruxStateOptions } from '../core/hook-types.js';
import { LiveState } from '../core/live-state.js';
import { getOwn, isShallowEqual } from '../core/own.js';
import type { Slice } from '../core/protocol.js';
import type { SourceName } from '../core/types.js';
import { Owner, valueOf, type InjectorOption, type MaybeSignal } from './owner.js';

class SignalState extends LiveState {
  readonly signal: WritableSignal<Slice>;
  readonly #setSignal: (state: Slice) => void;
  readonly #owner: Owner;
  readonly #name: unknown;

  constructor(owner: Owner, name: unknown, initialState: unknown, options: unknown) {
    super('injectStruxState', name, options);
    const initial = this.checkInitial(initialState);
    this.setInitial({ ...initial });
    this.#owner = owner;
    this.#name = name;
    this.signal = signal(initial);
    this.#setSignal = this.signal.set.bind(this.signal);
    // An effect would learn of a write too late to know its cause, or the name that it belongs to.
    this.signal.set = (state) => this.#update(() => state, true);
    this.signal.update = (updater) => this.#update(updater, false);
  }

  protected readState(): Slice {
    return { ...untracked(this.signal) };
  }

  protected writeState(state: Slice): void {
    if (!isShallowEqual(state, untracked(this.signal)))
      this.#owner.inside(() => this.#write(state));
  }

  protected scheduleCommit(): void {
    queueMicrotask(() => this.#owner.outside(() => this.commit()));
  }

  /** @param namesEveryKey An updater spreads the keys that it does not mean, but `set` means all. */
  #update(updater: (state: Slice) => Slice, namesEveryKey: boolean): void {
    const isRenamable = this.hasMounted && typeof this.#name !== 'string';
    if (isRenamable) this.#owner.ifActive(() => this.join(valueOf(this.#name)));
    const before = untracked(this.signal);
    const state = checkObject(`${this.name}'s state`, updater(before));
    if (state === before) return;
    if (!this.hasMounted)
      this.noteEarlyUpdate(() => this.#update(updater, namesEveryKey), undefined);
    this.#owner.carryCause();
    this.#write(state);
    this.notePatch(namesEveryKey ? state : {}, before);
  }

  #write(state: Slice): void {
    const before = untracked(this.signal);
    this.#setSignal(state);
    for (const key of Object.keys({ ...before, ...state })) {
      const isSame =
        Object.hasOwn(state, key) === Object.hasOwn(before, key) &&
        Object.is(getOwn(state, key), getOwn(before, key));
      if (!isSame) this.noteChange(key);
    }
  }
}

/**
 * A writable signal whose value, an object, is published under `name` in the microtask after it was
 * set. Replace the object, as with any signal: a change in place is not seen. It ends with its injector.
 *
 * @param name A signal is first read once a component's inputs are set.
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
  const start = (current: unknown): void => {
    state.join(current);
    state.goLive();
  };
  owner.onEnd(() => state.end());
  if (typeof name === 'function') owner.watch([name], start);
  else owner.ifActive(() => start(name));
  return state.signal;
}
