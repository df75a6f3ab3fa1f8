/** The updates of one instance that its framework commits together, and that become one change. */
import { getOwn } from './own.js';
import type { Cause, Slice } from './protocol.js';
import { runtime } from './runtime.js';

/** The rules at the other end of a link are unknown here, so they may name any key. */
function keysThatRulesName(source: string): Pick<Set<string>, 'has'> {
  for (const { send } of runtime.links ?? []) if (send.includes(source)) return { has: () => true };
  return new Set(Array.from(runtime.rulesBySource.get(source) ?? [], ({ key }) => key));
}

export class Batch {
  /** Whether any update has set state, even if to the values that it had. */
  isSet = false;
  #latestCause: Cause | undefined;
  #hasSeveralCauses = false;
  #hasFreshChange = false;
  /** The keys that `setState` has named. */
  #named: Set<string> | undefined;
  /** The keys that updates with a cause have changed. */
  #causedChanges: Map<string, Cause> | undefined;

  /** Notes an update that sets nothing. */
  addCause(cause: Cause | undefined): void {
    if (!cause) return;
    if (this.#latestCause && this.#latestCause !== cause) this.#hasSeveralCauses = true;
    this.#latestCause = cause;
  }

  /** Notes an update that has changed one key, such as a reactive property. */
  addChange(key: string, cause: Cause | undefined): void {
    this.isSet = true;
    this.addCause(cause);
    if (cause) (this.#causedChanges ??= new Map()).set(key, cause);
    else this.#hasFreshChange = true;
  }

  /** Notes a `setState`, with the state that its patch is merged into. */
  addPatch(patch: Slice, state: Slice | null | undefined, cause: Cause | undefined): void {
    this.isSet = true;
    this.addCause(cause);
    for (const key of Object.keys(patch)) {
      (this.#named ??= new Set()).add(key);
      if (!Object.is(patch[key], state ? getOwn(state, key) : undefined))
        this.addChange(key, cause);
    }
  }

  names(key: string): boolean {
    return !!this.#named?.has(key);
  }

  /**
   * The chain that the batch continues. A reply that changes nothing which a rule names cannot keep
   * a loop going, so it gives way to the other updates: to a fresh one by starting a new chain.
   */
  causeFor(source: string): Cause | undefined {
    const latest = this.#latestCause;
    if (!latest || !(this.#hasFreshChange || this.#hasSeveralCauses)) return latest;
    const watched = keysThatRulesName(source);
    let deepest: Cause | undefined;
    for (const [key, cause] of this.#causedChanges ?? []) {
      if (watched.has(key) && (!deepest || cause.depth > deepest.depth)) deepest = cause;
    }
    return deepest ?? (this.#hasFreshChange ? undefined : latest);
  }
}
