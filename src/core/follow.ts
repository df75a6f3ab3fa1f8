/** Following one key's value in the store, which `select` and the bindings' readers share. */
import { getOwn } from './own.js';
import type { Member, Rule } from './protocol.js';
import { ruleId } from './rules.js';
import { runtime } from './runtime.js';

export function publishedValue(source: string, key: string): unknown {
  const slice = runtime.getSlice(source);
  return slice && getOwn(slice, key);
}

/**
 * Has `member.follow` called from the queue whenever the key's value may have changed. Returns a
 * function that stops that.
 */
export function follow(
  source: string,
  key: string,
  follower: Pick<Member, 'follow' | 'onForget'>,
): () => void {
  // The handler is never called. It marks an observer, and `always` is what devtools list it as.
  const member: Member = { handler: ignore, ...follower };
  const rules: Rule[] = [
    {
      owner: member,
      id: ruleId(source, key),
      source,
      key,
      always: true,
      validator: true,
      catchUp: false,
      follows: true,
    },
  ];
  runtime.addRules(rules);
  runtime.join(member);
  return () => {
    runtime.leave(member);
    runtime.removeRules(rules);
  };
}

function ignore(): void {}
