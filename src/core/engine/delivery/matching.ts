/** Which keys of a change pass an observer's rules. */
import type { Member, ParsedRule, RuntimeData, Slice } from '../../protocol/index.js';
import { isPromise } from '../../util/errors.js';
import { getOwn } from '../../util/objects.js';
import type { Engine } from '../state.js';
import type { QueuedChange } from './change.js';
import { lastSeenBy } from './last-seen.js';
import { hasListeners, notify, reportFailure } from './report.js';

/** The same as `setOwn`. V8 makes an assignment faster if it only ever sees diffs. */
export function addToDiff(diff: Record<string, unknown>, key: string, value: unknown): Slice {
  if (key === '__proto__') return { ...diff, [key]: value };
  diff[key] = value;
  return diff;
}

/** Checks the rules of one observer after another against one change. */
export class Matcher {
  readonly engine: Engine;
  readonly change: QueuedChange;
  // Each observer's turn asks whether these two are empty.
  readonly listeners: RuntimeData['listeners'];
  readonly checkers: RuntimeData['checkers'];
  /** The `call` rules for which the engine has looked for a missing method. Once a change is enough. */
  searched: Set<ParsedRule> | undefined;
  // Neighbouring observers mostly watch the same key, so its values are looked up once for them all.
  #key: string | undefined;
  #now: unknown;
  #before: unknown;

  constructor(engine: Engine, change: QueuedChange) {
    this.engine = engine;
    this.change = change;
    this.listeners = engine.data.listeners;
    this.checkers = engine.data.checkers;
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
  diffFor(member: Member, rules: readonly ParsedRule[]): Slice | undefined {
    let diff: Record<string, unknown> | undefined;
    for (const rule of rules) {
      if (rule.into || rule.method || !this.passes(member, rule)) continue;
      diff = addToDiff(diff ?? {}, rule.key, this.newValue(rule.key));
    }
    return diff;
  }

  /** Whether a rule without `into` hears this change, event or request. */
  passes(member: Member, rule: ParsedRule): boolean {
    if (rule.answers) return false;
    const { key } = rule;
    const now = this.newValue(key);
    if (this.change.isMessage) return this.validates(member, rule, now, undefined);
    if (rule.catchUp && member.waiting) return false;
    const before = rule.catchUp ? this.#recall(member, rule) : this.#before;
    const isDue = now !== before || rule.follows || (rule.always && this.#isInEitherState(key));
    // A method is not called for a key that has left the store.
    if (!isDue || (rule.method && !Object.hasOwn(this.change.state, key))) return false;
    return this.validates(member, rule, now, before);
  }

  /** Like `diffFor`, for one rule that is `true`. */
  diffOfKey(key: string): Slice | undefined {
    const now = this.newValue(key);
    return now === this.#before ? undefined : addToDiff({}, key, now);
  }

  #isInEitherState(key: string): boolean {
    return Object.hasOwn(this.change.state, key) || Object.hasOwn(this.change.previous, key);
  }

  /**
   * The old value for a rule that catches up. The rule then remembers the new value. If the source's
   * only instance sees no change, the observer's last seen value counts, so it agrees with the store.
   */
  #recall(member: Member, rule: ParsedRule): unknown {
    const { key, methodId: id = rule.id } = rule;
    const lastSeen = lastSeenBy(this.engine, member);
    const seen = lastSeen.get(id);
    if (this.#now !== this.#before || this.change.hasSeveralInstances) {
      lastSeen.set(id, this.#now);
      // Catching up has one old value for a key, but each call of a list has its own.
      return this.change.catchUp ? seen : this.#before;
    }
    // The observer is not told of a key that the slice lacks, so it keeps the value that it had.
    const isInSlice = Object.hasOwn(this.change.state, key);
    lastSeen.set(id, isInSlice ? this.#now : seen);
    return isInSlice ? seen : this.#before;
  }

  validates(member: Member, rule: ParsedRule, now: unknown, before: unknown): boolean {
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
        reportFailure(engine, change, member, error, rule);
        return false;
      }
    }
    if (hasListeners(engine)) notify(engine, ['refused', change, member, rule]);
    return false;
  }
}
