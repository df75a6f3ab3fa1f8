import type { Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { differing, pick } from '../util/objects.js';
import { ExternalUpdate, PendingUpdates } from './external-update.js';
import { isSaved, savedKeys, type Publisher } from './publisher.js';
import type { StateHost } from './state-host.js';

export function clearsOf(name: string): number {
  return runtime.clearCounts.size && (runtime.clearCounts.get(name) ?? 0);
}

/** Keeps one component's state in line with its name: with the shared values, and with `clear`. */
export class NameSync {
  /** The state that a reset returns to. */
  initialState: Slice | undefined;
  readonly #host: StateHost;
  readonly #publisher: Publisher;
  /** How many clears of its name the component has followed. Unset until `start`. */
  #clears: number | undefined;
  /** The keys of a last write that is published, and that the framework may yet commit. */
  #lastWritten: string[] | undefined;

  constructor(host: StateHost, publisher: Publisher) {
    this.#host = host;
    this.#publisher = publisher;
  }

  /** Whether the component's state may hold values of its name. */
  get hasStarted(): boolean {
    return this.#clears !== undefined;
  }

  get hasMissedClear(): boolean {
    return this.hasStarted && clearsOf(this.#publisher.name) !== this.#clears;
  }

  /** While a reset is due, the state may belong to a user who has logged out, or to the previous name. */
  get isResetDue(): boolean {
    return !!(this.#publisher.pending?.hasReset || this.#lastWritten) || this.hasMissedClear;
  }

  start(): void {
    this.#clears ??= clearsOf(this.#publisher.name);
  }

  /** Sets the shared values that the component does not have yet. */
  takeSharedValues(): void {
    if (this.#lastWritten) return this.reset(this.#lastWritten);
    const publisher = this.#publisher;
    const { name, isShared, baseline } = publisher;
    // Taking a value that the loop guard holds back would keep the loop going.
    if (!isShared || runtime.getShownSlice(name) !== runtime.getSlice(name)) return;
    const news = differing(publisher.sharedValues(), publisher.afterPending(baseline));
    if (news) this.#apply(new ExternalUpdate(news));
  }

  /** Returns `keys`, or else all keys, to the initial state, and then sets the shared values. */
  reset(keys: readonly string[] | undefined, spared: readonly string[] = []): void {
    this.#clears = clearsOf(this.#publisher.name);
    this.#lastWritten = undefined;
    if (keys?.length === 0) return;
    const reset = { initialState: this.initialState!, keys, spared };
    this.#apply(new ExternalUpdate({ ...this.#publisher.sharedValues() }, reset));
  }

  applied(update: ExternalUpdate): void {
    const publisher = this.#publisher;
    if (!publisher.pending?.commit(update)) return;
    if (publisher.pending.isEmpty) publisher.pending = undefined;
    publisher.baseline = pick(update.applyTo(publisher.baseline), publisher.keys);
  }

  /** Whether the component shares keys with its present name, or would with this one. */
  movesSharedState(name: string): boolean {
    return this.hasStarted && (this.#publisher.isShared || isSaved(name));
  }

  /** Shared values stay with the old name, and the component takes those of the new one. */
  changeName(name: string): void {
    const { keys, sharesAll, name: oldName } = this.#publisher;
    const { hasMissedClear } = this;
    const isMoving = this.movesSharedState(name);
    this.#publisher.name = name;
    if (hasMissedClear || (isMoving && sharesAll)) return this.reset(keys);
    const saved = isMoving ? [oldName, name].flatMap(savedKeys) : [];
    if (this.hasStarted) this.reset(saved.filter((key) => keys?.includes(key) ?? true));
  }

  /** `state` with all that the name has set since the framework committed that state. */
  withValuesOfName(state: Slice): Slice {
    return { ...this.#publisher.afterPending(state), ...this.#publisher.sharedValues() };
  }

  /**
   * Publishes the shared keys among `values`, which the framework has not committed. If the component
   * comes back, it resets those keys to the slice, so that the write is not published twice.
   */
  publishLastWrite(values: Slice): void {
    const publisher = this.#publisher;
    if (this.hasMissedClear || !publisher.isShared) return;
    const shared = publisher.pickShared(values);
    const before = publisher.afterPending(publisher.baseline);
    if (!differing(shared, before)) return;
    this.#lastWritten = Object.keys(shared);
    publisher.merge({ ...before, ...shared }, before);
  }

  #apply(update: ExternalUpdate): void {
    (this.#publisher.pending ??= new PendingUpdates()).add(update);
    this.#host.apply(update);
  }
}
