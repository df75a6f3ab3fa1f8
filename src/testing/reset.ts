import { checkObject } from '../core/checks.js';
import { forget } from '../core/forget.js';
import { runtime } from '../core/runtime.js';

/**
 * Empties the store and what observers remember for catching up. No rule runs, and components keep
 * their own state.
 *
 * @param options With `rules: true`, every rule is dropped too, including those of `observe` and
 * of mounted hooks, and warnings may print again.
 * @example
 * afterEach(() => reset());
 */
export function reset(options: { readonly rules?: boolean | undefined } = {}): void {
  checkObject("reset's options", options);
  for (const name of Object.keys(runtime.store.getState())) forget(name);
  runtime.current.memories = new WeakMap();
  runtime.names.clear();
  if (!options.rules) return;
  // A plain observer has no unmount that would take it away, and `wire` could revive it by name.
  for (const member of runtime.members.keys()) {
    if (member.handler && !member.instance) runtime.leave(member);
  }
  runtime.declare(
    [...runtime.rulesByOwner.values()].flatMap((rules) => [...rules]),
    false,
  );
  runtime.warned.clear();
}
