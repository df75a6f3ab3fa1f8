/** An instance's state as its name sets it: by sharing, and by `clear`. */
import { Adoption } from './adoption.js';
import type { Batch } from './batch.js';
import { isKept, keptKeys, savedValues } from './kept-keys.js';
import { publishLastWrites } from './last-writes.js';
import { differing, isShallowEqual, pick } from './own.js';
import type { IntoPreview, Member, Slice } from './protocol.js';
import { PendingAdoptions } from './pending-adoptions.js';
import { Publisher } from './publisher.js';
import { runtime } from './runtime.js';

type Callback = (() => void) | undefined;

/** A `setState` that came before the first mount, and may have to apply on top of the slice. */
interface EarlyUpdate {
  readonly name: string;
  readonly clears: number;
  readonly replay: () => void;
  isReplayed: boolean;
}

function clearsOf(name: string): number {
  return runtime.clearCounts.size && (runtime.clearCounts.get(name) ?? 0);
}

function hasCaughtUp(member: Member): boolean {
  return !member.waiting && runtime.members.has(member);
}

export abstract class NamedState extends Publisher {
  prefilled: IntoPreview['rules'] | undefined;
  eventMark: number | undefined;
  #hasMounted = false;
  /** Whether its state may hold values of its name: from its mount, or from `startWithWaitingValues`. */
  #hasStarted = false;
  /** Whether its next commit publishes, even if no update has set anything. */
  #isPublishDue = false;
  #early: EarlyUpdate[] | undefined;
  /** How many clears of its name it has followed. */
  #clears = 0;
  #pending: PendingAdoptions | undefined;
  /** Whether an update that was committed ahead of an adoption may have left something to publish. */
  #mayDiffer = false;
  /** The keys of a last write that is published, and that the framework may yet commit. */
  #lastWritten: string[] | undefined;

  /** A copy of the instance's whole state. */
  protected abstract readState(): Slice;

  /** Applies it to the state. Once that is committed, the framework calls `didAdopt`. */
  protected abstract adopt(adoption: Adoption): void;

  /** Sets state for the rules with `into`, as an update of its own. */
  abstract fill(values: Slice): void;

  get hasMounted(): boolean {
    return this.#hasMounted;
  }

  protected get hasMissedClear(): boolean {
    return this.#hasStarted && clearsOf(this.name) !== this.#clears;
  }

  protected get isPublishDue(): boolean {
    return this.#isPublishDue;
  }

  /** The saved, shared and `into` values that a mount would now set, if any differs from the state. */
  waitingValues(): Slice | undefined {
    const filled = runtime.previewInto(this)?.values;
    if (!filled && !this.isShared) return undefined;
    return differing({ ...this.#sharedValues(), ...filled }, this.readState());
  }

  /** `state` with all that the instance's name has set since that state was committed. */
  withValuesOfName(state: Slice): Slice {
    return { ...(this.#pending?.applyTo(state) ?? state), ...this.#sharedValues() };
  }

  /**
   * Returns the initial state with the waiting values, for a framework that starts from that. It
   * changes nothing outside the instance, so the render may be thrown away.
   */
  protected startWithWaitingValues(): Slice {
    this.#hasStarted = true;
    this.#clears = clearsOf(this.name);
    const shared = { ...this.initialState, ...this.#sharedValues() };
    const preview = runtime.previewInto(this);
    this.ownValues = pick(shared, this.keys);
    this.prefilled = preview?.rules;
    this.#isPublishDue = !!preview && !!differing(preview.values, shared);
    return { ...shared, ...preview?.values };
  }

  /**
   * Makes values part of the initial state after the mount. The waiting values of these keys then
   * follow, at the next `sync` and when the instance catches up.
   */
  protected addToInitialState(values: Slice): void {
    const shared = this.isShared ? pick(values, this.sharedKeys(this.name)) : {};
    const waiting = { ...shared, ...pick(values, [...(this.prefilled?.keys() ?? [])]) };
    const own = this.ownValues;
    this.setInitial({ ...this.initialState, ...values });
    this.ownValues = pick({ ...own, ...waiting }, this.keys);
    // The other keys may have been derived from a waiting value, which is news to observers.
    this.#isPublishDue ||= !isShallowEqual(values, waiting);
    for (const key of Object.keys(values)) this.prefilled?.delete(key);
  }

  /** Call it at each mount, once the initial state is known, and before joining. */
  mount(): void {
    publishLastWrites(this.name);
    if (this.#hasMounted) return this.sync();
    const hadStarted = this.#hasStarted;
    if (!hadStarted) this.#clears = clearsOf(this.name);
    this.#hasMounted = this.#hasStarted = true;
    const early = this.#early ?? [];
    this.#early = undefined;

    const standing = early.filter(({ name, clears }) => clears === clearsOf(name));
    const preview = hadStarted ? undefined : runtime.previewInto(this);
    const isReplayDue =
      early.length > 0 &&
      (standing.length < early.length ||
        this.hasMissedClear ||
        !!differing({ ...this.#sharedValues(), ...preview?.values }, this.ownValues));
    if (isReplayDue) this.#reset(undefined);
    else this.sync();
    this.#prefill(hadStarted && isReplayDue ? runtime.previewInto(this) : preview);
    if (!isReplayDue) return;
    for (const update of standing) {
      update.isReplayed = true;
      update.replay();
    }
  }

  /** Sets what `into` brings ahead of the instance's own updates, which then apply on top. */
  #prefill(preview: IntoPreview | undefined): void {
    if (!preview) return;
    try {
      this.fill(preview.values);
      this.prefilled = preview.rules;
    } catch {
      // Catching up tries again, and reports the error.
    }
  }

  /**
   * Call it at each `setState` before the first mount.
   *
   * @param replay Makes the same call again.
   * @returns The callback to use, which is silent if the replay has it instead.
   */
  protected noteEarlyUpdate(replay: () => void, callback: Callback): Callback {
    const update = { name: this.name, clears: clearsOf(this.name), replay, isReplayed: false };
    (this.#early ??= []).push(update);
    return callback && (() => (update.isReplayed ? undefined : callback()));
  }

  /** Call it before each later one. Nobody has told an instance that is away. */
  protected syncIfAway(): void {
    if (!(this.isShared || this.hasMissedClear) || runtime.members.has(this)) return;
    publishLastWrites(this.name);
    this.sync();
  }

  sync(): void {
    if (this.hasMissedClear) return this.#reset(this.keys, this.#filledKeys());
    if (this.#lastWritten) return this.#reset(this.#lastWritten);
    if (!this.#hasMounted || !this.isShared) return;
    // What the loop guard holds back would keep the loop going.
    if (runtime.getShownSlice(this.name) !== runtime.getSlice(this.name)) return;
    const due = this.#pending?.applyTo(this.ownValues) ?? this.ownValues;
    const news = differing(this.#sharedValues(), due);
    if (news) this.#start(new Adoption(news));
  }

  /** Whether it shares keys with its present name or with this one. */
  protected movesSharedState(name: string): boolean {
    return this.#hasStarted && (this.isShared || isKept(name));
  }

  /** A shared instance leaves its values with the old name, and takes those of the new one. */
  protected changeName(name: string): void {
    const isResetDue = this.hasMissedClear || this.movesSharedState(name);
    const isWhole = this.hasMissedClear || this.sharesAll;
    const kept = isWhole ? [] : [this.name, name].flatMap(keptKeys);
    this.name = name;
    this.prefilled = undefined;
    this.#clears = clearsOf(name);
    if (!isResetDue) return;
    this.#reset(isWhole ? this.keys : kept.filter((key) => this.keys?.includes(key) ?? true));
  }

  protected didAdopt(adoption: Adoption): void {
    if (!this.#pending?.commit(adoption)) return;
    if (this.#pending.isEmpty) this.#pending = undefined;
    this.ownValues = pick(adoption.applyTo(this.ownValues), this.keys);
  }

  /** Call it if earlier commits' updates may have been applied again, on top of an adoption. */
  protected didRebase(): void {
    this.#mayDiffer = true;
  }

  /** What is committed ahead of a reset may be the last user's, or the last name's. */
  protected mayPublish(batch: Batch | undefined): boolean {
    if (!this.#pending?.hasReset && !this.hasMissedClear && !this.#lastWritten) return true;
    this.#mayDiffer ||= !!batch?.isSet;
    return false;
  }

  /** The state to publish for a batch, if any. */
  protected stateToPublish(batch: Batch | undefined): Slice | undefined {
    const isDue = !!batch?.isSet || this.#isPublishDue;
    this.#isPublishDue = false;
    if (batch?.isSet && this.prefilled && hasCaughtUp(this)) this.prefilled = undefined;
    if ((!isDue && !this.#mayDiffer) || this.keys?.length === 0) return undefined;
    this.#mayDiffer = false;
    const state = this.readState();
    return isDue || !isShallowEqual(pick(state, this.keys), this.ownValues) ? state : undefined;
  }

  /**
   * Publishes the shared keys among `values`, which the framework has not committed. If the instance
   * comes back, it resets those keys to the slice, so that the write is not published twice.
   */
  publishLastWrite(values: Slice): void {
    if (this.hasMissedClear || !this.isShared) return;
    const shared = pick(pick(values, this.sharedKeys(this.name)), this.keys);
    const before = this.#pending?.applyTo(this.ownValues) ?? this.ownValues;
    const changes = differing(shared, before);
    if (!changes) return;
    this.#lastWritten = Object.keys(shared);
    this.#mayDiffer = true;
    this.publishUncommitted(before, changes);
  }

  /** An adoption that is on its way is older than this value, and must not replace it. */
  protected override willShare(key: string): void {
    this.#pending?.withdraw(key);
  }

  #sharedValues(): Slice {
    if (!this.isShared) return {};
    const values = { ...savedValues(this.name), ...runtime.getSlice(this.name) };
    return pick(pick(values, this.sharedKeys(this.name)), this.keys);
  }

  /** The keys that `into` keeps equal to something in the store. A `clear` of this name leaves them. */
  #filledKeys(): string[] {
    return (runtime.members.get(this)?.rules ?? []).flatMap(({ source, key, into }) =>
      into && Object.hasOwn(runtime.getSlice(source) ?? {}, key) ? into : [],
    );
  }

  #reset(keys: readonly string[] | undefined, spared: readonly string[] = []): void {
    this.#clears = clearsOf(this.name);
    this.#lastWritten = undefined;
    if (keys?.length === 0) return;
    this.prefilled = undefined;
    this.#isPublishDue = false;
    const reset = { initialState: this.initialState!, keys, spared };
    this.#start(new Adoption({ ...this.#sharedValues() }, reset));
  }

  #start(adoption: Adoption): void {
    (this.#pending ??= new PendingAdoptions()).add(adoption);
    this.adopt(adoption);
  }
}
