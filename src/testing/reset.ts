import type { Member } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { checkFlag, checkObject } from '../core/util/checks.js';

interface ResetOptions {
  /**
   * Also ends every call of `observe` and `exposeMethods`, and every `select` subscription. The rules of classes and of `wire` stay,
   * and mounted components and hooks go on observing. Defaults to `false`.
   */
  readonly observers?: boolean | undefined;
  /**
   * Does what `observers` does, drops every other rule too, including those of mounted hooks,
   * ends every `checkContracts`, and lets warnings print again. Defaults to `false`.
   */
  readonly rules?: boolean | undefined;
}

/** A copy of protocol 1 does not mark its `observe`, but no other member has just these fields. */
function isProtocol1Observer(member: Member): boolean {
  return Object.keys(member).join() === 'name,handler';
}

function endSubscriptions(): void {
  for (const member of runtime.members.keys()) {
    if (member.endSubscription) {
      member.endSubscription();
    } else if (isProtocol1Observer(member)) {
      runtime.leave(member);
      runtime.removeRules([...(runtime.rulesByOwner.get(member) ?? [])]);
    }
  }
}

/** What a call has saved would otherwise stand in for the initial state of the next test. */
function endPersistence(): void {
  for (const keepers of runtime.keepers.values()) for (const keeper of keepers) keeper.abandon();
  runtime.prefixes?.clear();
}

/**
 * Empties the store and what observers remember for catching up. No rule runs, and components keep
 * their own state. A mounted `useStruxValue`, and a `select` that is not ended, get `undefined`.
 * Every call of `persist` ends, and storage is left as it is.
 *
 * @throws {TypeError} If an option is malformed. Nothing is then reset.
 * @example
 * beforeEach(() => reset({ observers: true }));
 */
export function reset(options: ResetOptions = {}): void {
  checkObject("reset's options", options);
  const observers = checkFlag("reset's observers", options.observers);
  const { rules } = options;
  // Subscribers end first, or one that publishes on `undefined` would refill the store. Rules go
  // last, since a mounted `useStruxValue` goes blank through its own.
  if (observers || rules) endSubscriptions();
  endPersistence();
  runtime.reset();
  if (rules) runtime.resetRules();
}
