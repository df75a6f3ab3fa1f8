/** The updates of one instance that its framework commits together, and that become one change. */
import { getOwn } from './own.js';
import type { Cause, Slice } from './protocol.js';
import { runtime } from './runtime.js';
import { SmallMap } from './small-map.js';

/** The rules at the other end of a link are unknown here, so they may name any key. */
function keysThatRulesName(source: string): Pick<Set<string>, 'has'> {
  for (const { send } of runtime.links ?? []) if (send.includes(source)) return { has: () => true };
  return new Set(Array.from(runtime.rulesBySource.get(source) ?? [], ({ key }) => key));
}

/** The chains that a batch continues. `undefined` starts a new one. */
interface Causes {
  readonly ofChange: Cause | undefined;
  readonly ofEffects: Cause | undefined;
}

export class Batch {
  /** Whether any update has set state, even if to the values that it had. */
  isSet = false;
  // Most batches have one update, which nobody asks about. For speed it is kept as it came, in
  // these fields, and only sorted into the maps below when a second comes.
  #firstKey: string | undefined;
  #firstPatch: Slice | undefined;
  #firstState: Slice | null | undefined;

  #latestCause: Cause | undefined;
  #hasSeveralCauses = false;
  /** The keys that `setState` has named. */
  #named: SmallMap<true> | undefined;
  /** The keys that updates with a cause have changed. */
  #causedChanges: SmallMap<Cause> | undefined;
  /** The keys that updates without one have changed. */
  #freshChanges: SmallMap<true> | undefined;
  /** Kept until the next update, since each child that the instance renders asks for them. */
  #causes: Causes | undefined;

  /** Notes an update that sets nothing. */
  addCause(cause: Cause | undefined): void {
    if (this.isSet) this.#sortFirstUpdate();
    this.#causes = undefined;
    if (!cause) return;
    if (this.#latestCause && this.#latestCause !== cause) this.#hasSeveralCauses = true;
    this.#latestCause = cause;
  }

  /** Notes an update that has changed one key, such as a reactive property. */
  addChange(key: string, cause: Cause | undefined): void {
    if (this.#addUpdate(cause)) this.#firstKey = key;
    else this.#sortChange(key, cause);
  }

  /** Notes a `setState`, with the state that its patch is merged into. */
  addPatch(patch: Slice, state: Slice | null | undefined, cause: Cause | undefined): void {
    if (!this.#addUpdate(cause)) return this.#sortPatch(patch, state, cause);
    this.#firstPatch = patch;
    this.#firstState = state;
  }

  /** Whether an update has changed this key. */
  changes(key: string): boolean {
    this.#sortFirstUpdate();
    return !!(this.#causedChanges?.get(key) ?? this.#freshChanges?.get(key));
  }

  names(key: string): boolean {
    this.#sortFirstUpdate();
    return !!this.#named?.get(key);
  }

  /**
   * The chain that the published change continues. A reply that changes nothing which a rule names
   * cannot keep a loop going, so it gives way to the other updates: to a fresh one by starting anew.
   */
  causeOfChange(source: string): Cause | undefined {
    return this.#isMixed() ? this.#weighCauses(source).ofChange : this.#latestCause;
  }

  /**
   * The chain that lifecycle methods and effects continue. They may derive a key that a rule names
   * from a reply, so there the reply gives way only to a fresh change of such a key.
   */
  causeOfEffects(source: string): Cause | undefined {
    return this.#isMixed() ? this.#weighCauses(source).ofEffects : this.#latestCause;
  }

  /** Returns true if nothing has come before it. */
  #addUpdate(cause: Cause | undefined): boolean {
    const isFirst = !this.isSet && !this.#latestCause;
    this.addCause(cause);
    this.isSet = true;
    return isFirst;
  }

  #sortFirstUpdate(): void {
    if (this.#firstKey !== undefined) this.#sortChange(this.#firstKey, this.#latestCause);
    if (this.#firstPatch) this.#sortPatch(this.#firstPatch, this.#firstState, this.#latestCause);
    this.#firstKey = this.#firstPatch = this.#firstState = undefined;
  }

  #sortChange(key: string, cause: Cause | undefined): void {
    if (cause) (this.#causedChanges ??= new SmallMap()).set(key, cause);
    else (this.#freshChanges ??= new SmallMap()).set(key, true);
  }

  #sortPatch(patch: Slice, state: Slice | null | undefined, cause: Cause | undefined): void {
    for (const key of Object.keys(patch)) {
      (this.#named ??= new SmallMap()).set(key, true);
      const before = state ? getOwn(state, key) : undefined;
      if (!Object.is(patch[key], before)) this.#sortChange(key, cause);
    }
  }

  #isMixed(): boolean {
    return this.#hasSeveralCauses || (!!this.#latestCause && !!this.#freshChanges);
  }

  #weighCauses(source: string): Causes {
    if (this.#causes) return this.#causes;
    const watched = keysThatRulesName(source);
    let deepest: Cause | undefined;
    for (const key of this.#causedChanges?.keys() ?? []) {
      const cause = this.#causedChanges!.get(key)!;
      if (watched.has(key) && (!deepest || cause.depth > deepest.depth)) deepest = cause;
    }
    const isFreshWatched = this.#freshChanges?.keys().some((key) => watched.has(key));
    return (this.#causes = {
      ofChange: deepest ?? (this.#freshChanges ? undefined : this.#latestCause),
      ofEffects: deepest ?? (isFreshWatched ? undefined : this.#latestCause),
    });
  }
}
