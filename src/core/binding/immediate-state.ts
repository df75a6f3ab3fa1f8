/** A state hook for frameworks in which a write shows at once, such as Vue's and Angular's. */
import { causes } from '../page/causes.js';
import { deferLastWrite } from '../page/last-writes.js';
import type { Slice } from '../protocol/index.js';
import { checkFlag, checkName } from '../util/checks.js';
import { differing } from '../util/objects.js';
import { Batch } from './batch.js';
import { ComponentState } from './component-state.js';
import type { ExternalUpdate } from './external-update.js';
import { optionsOfHook } from './options.js';
import type { StateHost, StateOptions } from './state-host.js';

/** Reads and writes one hook's state. `ImmediateState` makes a `StateHost` of this. */
export interface ImmediateHost {
  /** Returns a copy of the whole state. The copy must never change afterwards. */
  read(): Slice;
  /** Replaces the whole state. Call `noteChange` for each key that differs, as for any write. */
  write(state: Slice): void;
  /** Like `write` for only these keys. Add it only if that is quicker in your framework. */
  merge?(values: Slice): void;
  /** Sets one key to a value that is no object, or returns false. Add it only if that is quicker still. */
  setPrimitive?(key: string, value: unknown): boolean;
  /** Whether a key may hold another value than the one written, because of a getter or a setter. */
  isComputed?(key: string): boolean;
  /** Sees to it that `commit` is called once the present run of writes is over. */
  scheduleCommit(): void;
  /** Runs each commit, also those that `join` and `leave` make, if the binding has to know of them. */
  aroundCommit?(commit: () => void): void;
}

/** Like `optionsOfHook`. `name` may be a ref or a signal, which `join` checks once it has a value. */
export function optionsOfImmediateHook(
  caller: string,
  name: unknown,
  options: unknown,
): StateOptions {
  const checked = optionsOfHook(caller, typeof name === 'string' ? name : caller, options);
  checkFlag(`${checked.name}'s publishInitial`, Reflect.get(options as object, 'publishInitial'));
  return checked;
}

export class ImmediateState implements StateHost {
  readonly #state: ComponentState;
  readonly #host: ImmediateHost;
  readonly #caller: string;
  /** A `new` hook keeps its changes, and publishes them once it is `live`. */
  #phase: 'new' | 'live' | 'ended' = 'new';
  #batch: Batch | undefined;
  #isApplying = false;

  /** What `host.read()` gives now is the initial state. */
  constructor(caller: string, host: ImmediateHost, options: StateOptions) {
    this.#caller = caller;
    this.#host = host;
    this.#state = new ComponentState(this, options);
    this.#state.setInitial(host.read());
  }

  get name(): string {
    return this.#state.name;
  }

  get hasJoined(): boolean {
    return this.#state.hasMounted;
  }

  /** Takes the waiting values, and starts to follow the name and `into`. Call again for a new name. */
  join(name: unknown): void {
    if (this.#phase === 'ended') return;
    const state = this.#state;
    if (!state.rename(checkName(`${this.#caller}'s name`, name)) && state.hasMounted) return;
    state.mount();
    state.connect();
  }

  /** Starts to publish, beginning with what has been set so far. Call after `join`. */
  goLive(): void {
    if (this.#phase !== 'new') return;
    this.#phase = 'live';
    if (this.#batch) this.#host.scheduleCommit();
    else if (this.#state.isInitialDue) this.#openBatch().addCause(causes.current());
  }

  /** Call during each write, for each key that it changes. Only then is the write's cause known. */
  noteChange(key: string): void {
    if (!this.#isApplying) this.#openBatch().addChange(key, causes.current());
  }

  /** Notes keys that a setter has named, even if `before` has the same values. Those are published too. */
  notePatch(patch: Slice, before: Slice): void {
    this.#openBatch().addPatch(patch, before, causes.current());
  }

  /**
   * Call for a write before `join` that can be repeated. If values are waiting, `join` undoes the write
   * and calls `replay`. Without this call, the waiting values replace what the write has set.
   *
   * @param name The hook's name, if it is known by now. A `clear` of that name voids the write.
   */
  noteEarlyWrite(replay: () => void, name?: string): void {
    if (name) this.#state.rename(name);
    this.#state.noteEarlyUpdate(replay);
  }

  /** Publishes what has been set since the last commit. Call outside any reactive context. */
  commit(): void {
    if (this.#host.aroundCommit) this.#host.aroundCommit(() => this.#commit());
    else this.#commit();
  }

  /** Commits, and stops observing. Use it before `end` if the framework's clean-up may still write. */
  leave(): void {
    this.commit();
    this.#state.disconnect();
    // A successor builds on the slice, which must have this hook's last writes by then.
    if (this.#state.isShared) deferLastWrite(this.name, () => this.commit());
  }

  /** Commits for the last time. */
  end(): void {
    this.commit();
    this.#state.disconnect();
    this.#phase = 'ended';
  }

  // `ComponentState` calls the rest.

  read(): Slice {
    return this.#host.read();
  }

  set(values: Slice): void {
    const host = this.#host;
    const state = host.read();
    const news = differing(values, state);
    if (news && host.merge) host.merge(news);
    else if (news) host.write({ ...state, ...news });
  }

  setKey(key: string, value: unknown): void {
    if (typeof value === 'object' || !this.#host.setPrimitive?.(key, value))
      this.set({ [key]: value });
  }

  apply(update: ExternalUpdate): void {
    if (update.reset) this.#batch = undefined;
    // A write before `join` was built on the initial state, and must not replace a saved value.
    if (this.#state.isConnected) update.yieldTo((key) => !!this.#batch?.changes(key));
    this.#isApplying = true;
    try {
      this.#host.write(update.applyTo(this.read()));
    } finally {
      this.#isApplying = false;
      update.readBack(this.read(), (key) => !!this.#host.isComputed?.(key));
      // A synchronous watcher may have changed or derived keys, which the next commit finds by comparing.
      this.#state.applied(update, true);
    }
    this.#openBatch().addCause(causes.current());
  }

  rename(changeName: () => void): void {
    this.commit();
    changeName();
  }

  #commit(): void {
    const batch = this.#batch;
    if (!batch || this.#phase !== 'live') return;
    if (this.#state.isInitialDue) {
      causes.run(batch.causeOfChange(this.name), () => this.#state.publishInitial());
      // Handlers of the initial state may have added to the batch, or voided it with a `clear`.
      return this.commit();
    }
    this.#batch = undefined;
    this.#state.commit(batch);
  }

  #openBatch(): Batch {
    if (!this.#batch && this.#phase === 'live') this.#host.scheduleCommit();
    return (this.#batch ??= new Batch());
  }
}
