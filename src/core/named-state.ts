/** An instance's state as its name sets it: by sharing, and by `clear`. */
import { Adoption } from './adoption.js';
import type { Batch } from './batch.js';
import { isKept, keptKeys, savedValues } from './kept-keys.js';
import { differing, isShallowEqual, pick } from './own.js';
import type { Slice } from './protocol.js';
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

export abstract class NamedState extends Publisher {
  #hasMounted = false;
  #early: EarlyUpdate[] | undefined;
  /** How many clears of its name it has followed. */
  #clears = 0;
  #pending: PendingAdoptions | undefined;
  /** Whether an update that was committed ahead of an adoption may have left something to publish. */
  #mayDiffer = false;

  /** A copy of the instance's whole state. */
  protected abstract readState(): Slice;

  /** Applies it to the state. Once that is committed, the framework calls `didAdopt`. */
  protected abstract adopt(adoption: Adoption): void;

  /** Sets state for the rules with `into`, as an update of its own. */
  abstract fill(values: Slice): void;

  protected get hasMounted(): boolean {
    return this.#hasMounted;
  }

  protected get hasMissedClear(): boolean {
    return this.#hasMounted && clearsOf(this.name) !== this.#clears;
  }

  /** Call it at each mount, once the initial state is known, and before joining. */
  mount(): void {
    if (this.#hasMounted) return this.sync();
    this.#hasMounted = true;
    this.#clears = clearsOf(this.name);
    const early = this.#early ?? [];
    this.#early = undefined;
    if (!early.length) return this.sync();
    const standing = early.filter(({ name, clears }) => clears === clearsOf(name));
    const hasOtherBase = standing.length < early.length || Object.keys(this.#sharedValues()).length;
    if (!hasOtherBase) return this.sync();
    this.#reset(undefined);
    for (const update of standing) {
      update.isReplayed = true;
      update.replay();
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
    if ((this.isShared || this.hasMissedClear) && !runtime.members.has(this)) this.sync();
  }

  sync(): void {
    if (this.hasMissedClear) return this.#reset(this.keys, this.#filledKeys());
    if (!this.#hasMounted || !this.isShared) return;
    // What the loop guard holds back would keep the loop going.
    if (runtime.getShownSlice(this.name) !== runtime.getSlice(this.name)) return;
    const due = this.#pending?.applyTo(this.ownValues) ?? this.ownValues;
    const news = differing(this.#sharedValues(), due);
    if (news) this.#start(new Adoption(news));
  }

  /** Whether it shares keys with its present name or with this one. */
  protected movesSharedState(name: string): boolean {
    return this.#hasMounted && (this.isShared || isKept(name));
  }

  /** A shared instance leaves its values with the old name, and takes those of the new one. */
  protected changeName(name: string): void {
    const isResetDue = this.hasMissedClear || this.movesSharedState(name);
    const isWhole = this.hasMissedClear || this.sharesAll;
    const kept = isWhole ? [] : [this.name, name].flatMap(keptKeys);
    this.name = name;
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
    if (!this.#pending?.hasReset && !this.hasMissedClear) return true;
    this.#mayDiffer ||= !!batch?.isSet;
    return false;
  }

  /** The state to publish for a batch, if any. */
  protected stateToPublish(batch: Batch | undefined): Slice | undefined {
    const isDue = !!batch?.isSet;
    if ((!isDue && !this.#mayDiffer) || this.keys?.length === 0) return undefined;
    this.#mayDiffer = false;
    const state = this.readState();
    return isDue || !isShallowEqual(pick(state, this.keys), this.ownValues) ? state : undefined;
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
    if (keys?.length === 0) return;
    const reset = { initialState: this.initialState!, keys, spared };
    this.#start(new Adoption({ ...this.#sharedValues() }, reset));
  }

  #start(adoption: Adoption): void {
    (this.#pending ??= new PendingAdoptions()).add(adoption);
    this.adopt(adoption);
  }
}
