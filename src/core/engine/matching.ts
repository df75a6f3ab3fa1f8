/** Which keys of a change pass an observer's rules. */
import { isPromise } from '../errors.js';
import { getOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import type { QueuedChange } from './change.js';
import { reportValidator } from './failures.js';
import { notify } from './listeners.js';
import { memoryOf } from './memory.js';
import type { Engine } from './state.js';

/** `setOwn` once more: an assignment that only ever sees diffs is faster than a shared one. */
export function addToDiff(diff: Record<string, unknown>, key: string, value: unknown): Slice {
  if (key === '__proto__') return { ...diff, [key]: value };
  diff[key] = value;
  return diff;
}

/** Checks the rules of one observer after another against one change. */
export class Matcher {
  readonly engine: Engine;
  readonly change: QueuedChange;
  // Neighbouring observers mostly watch the same key, so its values are looked up once for them all.
  #key: string | undefined;
  #now: unknown;
  #before: unknown;

  constructor(engine: Engine, change: QueuedChange) {
    this.engine = engine;
    this.change = change;
  }

  newValue(key: string): unknown {
    if (key !== this.#key) {
      this.#key = key;
      this.#now = getOwn(this.change.state, key);
      this.#before = getOwn(this.change.previous, key);
    }
    return this.#now;
  }

  /** The new values of the keys that pass, if any does. */
  diffFor(member: Member, rules: readonly Rule[]): Slice | undefined {
    let diff: Record<string, unknown> | undefined;
    for (const rule of rules) {
      if (rule.into || rule.answers || (rule.catchUp && member.waiting)) continue;
      const { key } = rule;
      const now = this.newValue(key);
      const before = rule.catchUp ? this.#recall(member, rule) : this.#before;
      const isDue = now !== before || rule.follows || (rule.always && this.#isInEitherState(key));
      if (!isDue) continue;
      if (!this.validates(member, rule, now, before)) continue;
      diff = addToDiff(diff ?? {}, key, now);
    }
    return diff;
  }

  /** The same for one rule that is `true`. */
  diffOfKey(key: string): Slice | undefined {
    const now = this.newValue(key);
    return now === this.#before ? undefined : addToDiff({}, key, now);
  }

  #isInEitherState(key: string): boolean {
    return Object.hasOwn(this.change.state, key) || Object.hasOwn(this.change.previous, key);
  }

  /**
   * The old value for a rule that catches up, which then remembers the new one. Where a name's only
   * instance sees no change, the observer's own last value decides, so that it agrees with the store.
   */
  #recall(member: Member, { id, key }: Rule): unknown {
    const memory = memoryOf(this.engine, member);
    const lastSeen = memory.get(id);
    if (this.#now !== this.#before || this.change.hasSeveralInstances) {
      memory.set(id, this.#now);
      return this.#before;
    }
    // It is not told of a key that the slice lacks, so it still has what it had.
    const isInSlice = Object.hasOwn(this.change.state, key);
    memory.set(id, isInSlice ? this.#now : lastSeen);
    return isInSlice ? lastSeen : this.#before;
  }

  validates(member: Member, rule: Rule, now: unknown, before: unknown): boolean {
    const { validator } = rule;
    if (validator === true) return true;
    const { engine, change } = this;
    try {
      const verdict = validator(now, before);
      if (isPromise(verdict)) {
        // The error below is the one report, whatever becomes of the promise.
        verdict.then(undefined, () => {});
        throw new TypeError('It returned a promise, but a validator has to decide at once.');
      }
      if (verdict) return true;
    } catch (error) {
      // Few validators are written for a value that `clear` has made `undefined`.
      if (!change.isClear) {
        reportValidator(engine, change, member, rule, error);
        return false;
      }
    }
    if (engine.listeners.size) notify(engine, ['refused', change, member, rule]);
    return false;
  }
}
