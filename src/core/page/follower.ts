/** Follows one key's value in the store, for `select`, the value hooks and `persist`. */
import type { Member, Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { getOwn } from '../util/objects.js';

/** The tools list a follower's rule as an `always` rule. */
const FOLLOWING = { follows: true, always: true, validator: true, catchUp: false } as const;

export function publishedSlice(name: string): Slice | undefined {
  return runtime.getSlice(name);
}

export function publishedValue(source: string, key: string): unknown {
  const slice = runtime.getSlice(source);
  return slice && getOwn(slice, key);
}

export abstract class Follower implements Member {
  /** Nothing calls this. Every release takes a member without a handler for a state hook. */
  handler(): void {}

  /** The engine calls this whenever the value may have changed. */
  abstract follow(value: unknown): unknown;

  /** Returns a function that stops following. */
  start(source: string, key: string): () => void {
    const rules = [runtime.createRule(this, source, key, FOLLOWING)];
    runtime.addRules(rules);
    runtime.join(this);
    return () => {
      runtime.leave(this);
      runtime.removeRules(rules);
    };
  }
}
