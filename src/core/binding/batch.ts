/** The updates of one component that its framework commits together, and that become one change. */
import type { Cause, Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { SmallMap } from '../util/collections.js';
import { getOwn } from '../util/objects.js';

/** The rules at the other end of a link are unknown here, so they may name any key. */
function keysThatRulesName(source: string): Pick<Set<string>, 'has'> {
  for (const { send } of runtime.links ?? []) if (send.includes(source)) return { has: () => true };
  return new Set(Array.from(runtime.rulesBySource.get(source) ?? [], ({ key }) => key));
}

/** The chains that a batch continues. With `undefined`, a new chain starts. */
interface Causes {
  readonly ofChange: Cause | undefined;
  readonly ofEffects: Cause | undefined;
}

export class Batch {
  /** Whether any update has set state, even if to the values that it had. */
  isSet = false;
  // Most batches have one update, which nobody asks about. For speed, the first update is kept in
  // these fields, and is sorted into the maps below only when a second one comes.
  #firstKey: string | undefined;
  #firstPatch: Slice | undefined;
  #firstState: Slice | null | undefined;

  #latestCause: Cause | undefined;
  #hasSeveralCauses = false;
  /** The keys that `setState` has named. */
  #named: SmallMap<true> | undefined;
  /** The keys that updates with a cause have changed. */
  #causedChanges: SmallMap<Cause> | undefined;
  /** The keys that updates without a cause have changed. */
  #freshChanges: SmallMap<true> | undefined;
  /** The causes are kept until the next update, since each child that the component renders asks for them. */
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

  /** Whether a `setState` has named this key, even without changing it. */
  names(key: string): boolean {
    this.#sortFirstUpdate();
    return !!this.#named?.get(key);
  }

  /**
   * The chain that the published change continues. A batch may hold both a user's update and a
   * handler's. If the handler's changed no key that a rule names, it cannot keep a loop going. So the
   * user's update decides, and a new chain starts.
   */
  causeOfChange(source: string): Cause | undefined {
    return this.#isMixed() ? this.#weighCauses(source).ofChange : this.#latestCause;
  }

  /**
   * The chain that lifecycle methods and effects continue. They may derive a watched key from a
   * handler's update, so here a new chain starts only if the user's update has changed a watched key.
   */
  causeOfEffects(source: string): Cause | undefined {
    return this.#isMixed() ? this.#weighCauses(source).ofEffects : this.#latestCause;
  }

  /** Returns true for the batch's first update. */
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
