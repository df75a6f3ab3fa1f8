/** Following one key's value in the store, which `select` and the bindings' readers share. */
import { getOwn } from './own.js';
import type { Member } from './protocol.js';
import { DeclaredRule } from './rules.js';
import { runtime } from './runtime.js';

/** Devtools list it as an `always` rule. */
const FOLLOWING = { follows: true, always: true, validator: true, catchUp: false } as const;

export function publishedValue(source: string, key: string): unknown {
  const slice = runtime.getSlice(source);
  return slice && getOwn(slice, key);
}

export abstract class Follower implements Member {
  /** Never called, but only a member with a handler counts as an observer. */
  handler(): void {}

  /** Called from the queue whenever the value may have changed. */
  abstract follow(value: unknown): unknown;

  /** Returns a function that stops following. */
  start(source: string, key: string): () => void {
    const rules = [new DeclaredRule(this, source, key, FOLLOWING)];
    runtime.addRules(rules);
    runtime.join(this);
    return () => {
      runtime.leave(this);
      runtime.removeRules(rules);
    };
  }
}
