/** A state hook for frameworks in which a write shows at once, and is published a little later. */
import type { Adoption } from './adoption.js';
import { Batch } from './batch.js';
import { checkFlag, checkName, checkNames, checkObject } from './checks.js';
import { NamedState } from './named-state.js';
import { differing, getOwn } from './own.js';
import type { Slice } from './protocol.js';
import { runtime } from './runtime.js';

type Phase =
  /** Its changes are kept, and nothing is published yet. */
  'new' | 'live' | 'ended';

export abstract class LiveState extends NamedState {
  #phase: Phase = 'new';
  #batch: Batch | undefined;
  #isAdopting = false;
  protected isInitialDue: boolean;
  readonly #caller: string;

  /** @param name It is checked when the instance joins. Until then it only serves messages. */
  constructor(caller: string, name: unknown, options: unknown) {
    const label = typeof name === 'string' ? checkName(`${caller}'s name`, name) : caller;
    const { keys, shared, publishInitial } = checkObject(`${label}'s options`, options);
    const checkedKeys = keys === undefined ? undefined : checkNames(`${label}'s keys`, keys);
    super(label, checkedKeys, checkFlag(`${label}'s shared`, shared));
    this.isInitialDue = checkFlag(`${label}'s publishInitial`, publishInitial);
    this.#caller = caller;
  }

  /** Replaces the whole state, and calls `noteChange` for each key that differs. */
  protected abstract writeState(state: Slice): void;

  /** Sees to it that `commit` is called once the present run of updates is over. */
  protected abstract scheduleCommit(): void;

  /** Checks what was passed as the initial state, which may be a function that makes it. */
  protected checkInitial(initialState: unknown): Slice {
    const state: unknown = typeof initialState === 'function' ? initialState() : initialState;
    return checkObject(`${this.name}'s initial state`, state);
  }

  /** Starts to take what belongs to a name, and what `into` sets. Call it again for a new name. */
  join(name: unknown): void {
    if (this.#phase === 'ended') return;
    const checked = checkName(`${this.#caller}'s name`, name);
    if (checked === this.name && this.hasMounted) return;
    if (this.movesSharedState(checked)) this.commit();
    this.changeName(checked);
    this.mount();
    runtime.join(this);
  }

  /** Starts to publish, beginning with what has been set so far. Call it after `join`. */
  goLive(): void {
    if (this.#phase !== 'new') return;
    this.#phase = 'live';
    if (this.#batch) this.scheduleCommit();
    else if (this.isInitialDue) this.#openBatch().addCause(runtime.current.cause);
  }

  /** Publishes what has been set, and takes nothing more. It can still publish until `end`. */
  leave(): void {
    this.commit();
    runtime.leave(this);
  }

  /** What was set just before is still published. */
  end(): void {
    this.leave();
    this.#phase = 'ended';
  }

  fill(values: Slice): void {
    const state = this.readState();
    if (differing(values, state)) this.writeState({ ...state, ...values });
  }

  protected noteChange(key: string): void {
    if (!this.#isAdopting) this.#openBatch().addChange(key, runtime.current.cause);
  }

  /** Notes keys that were set on purpose, even if to the values that `before` has. */
  protected notePatch(patch: Slice, before: Slice): void {
    this.#openBatch().addPatch(patch, before, runtime.current.cause);
  }

  /** Publishes what has been set since the last call. Call it outside any reactive context. */
  protected commit(): void {
    const batch = this.#batch;
    if (!batch || this.#phase !== 'live') return;
    if (this.isInitialDue) {
      this.isInitialDue = false;
      runtime.withCause(batch.causeOfChange(this.name), () => this.publishInitial());
      // Its handlers may have added to the batch, or voided it with a `clear`.
      return this.commit();
    }
    this.#batch = undefined;
    const state = this.mayPublish(batch) && this.stateToPublish(batch);
    if (state)
      runtime.withCause(batch.causeOfChange(this.name), () => this.publishBatch(state, batch));
  }

  protected adopt(adoption: Adoption): void {
    if (adoption.reset) this.#batch = undefined;
    // What was set before joining was built on the initial state, and must not replace a saved value.
    if (runtime.members.has(this)) adoption.yieldTo((key) => !!this.#batch?.changes(key));
    this.#isAdopting = true;
    try {
      this.writeState(adoption.applyTo(this.readState()));
    } finally {
      this.#isAdopting = false;
      // A setter may have made something else of a value, which is no change of the instance's.
      const taken = this.readState();
      for (const key of Object.keys(adoption.values)) adoption.values[key] = getOwn(taken, key);
      this.didAdopt(adoption);
    }
    // What a synchronous watcher has derived in the meantime is one, and the commit finds it.
    this.didRebase();
    this.#openBatch().addCause(runtime.current.cause);
  }

  #openBatch(): Batch {
    if (!this.#batch && this.#phase === 'live') this.scheduleCommit();
    return (this.#batch ??= new Batch());
  }
}
