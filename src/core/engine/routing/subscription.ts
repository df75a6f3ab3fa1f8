import type { Member, MemberRecord, ParsedRule } from '../../protocol/index.js';
import { SmallMap } from '../../util/collections.js';

/** Whether a rule passes whenever its key has a new value, and has nothing else to check or to note. */
function isPlain(rule: ParsedRule): boolean {
  const { follows, always, validator, catchUp, into, answers, method } = rule;
  if (into || answers || method) return false;
  return follows || (validator === true && !always && !catchUp);
}

/** One member's rules for one source. A queued change holds the subscriptions that it concerns. */
export class Subscription {
  // Delivering to a plain rule reads only the first few fields, which spares cache misses.
  /** The member's handler. A state hook has none, and neither has a member that follows the store. */
  readonly handler: Member['handler'];
  readonly member: Member;
  /** The key of the subscription's rule, if it has never had another, and the rule is plain. */
  plainKey: string | undefined;
  /** The subscription's rule, if it has never had another, and the rule sets the member's state. */
  soleInto: ParsedRule | undefined;
  /** The subscription's rule, if it has never had another, and the rule calls a method without `when` or `map`. */
  soleCall: ParsedRule | undefined;
  /** The `memories` map that records already that `soleInto` has set a value. This saves a lookup per change. */
  notedIn: object | undefined;
  /** Whether the member renders the value, and so is told at the write and not in its turn. */
  readonly renders: boolean;

  readonly source: string;
  /** The member's place in the order of delivery. */
  readonly order: number;
  /** Whether the member was `waiting` when it joined. The member joins again when it is ready. */
  readonly isWaiting: boolean;
  /** The keys whose `catchUp` rules are new, and wait for the next job that catches up. */
  unchecked: Set<string> | undefined;
  /** One rule for each key, or the parts of a list. */
  #byKey: SmallMap<readonly ParsedRule[]> | undefined = new SmallMap();
  #list: readonly ParsedRule[] | undefined;

  constructor(member: Member, source: string, order: number) {
    this.handler = member.follow ? undefined : member.handler;
    this.member = member;
    this.renders = member.renderOrder !== undefined;
    this.source = source;
    this.order = order;
    this.isWaiting = !!member.waiting;
  }

  /** The rules, or `undefined` once the subscription has ended. */
  get rules(): readonly ParsedRule[] | undefined {
    return (this.#list ??= this.#byKey?.sole ?? this.#byKey?.values().flat());
  }

  get hasEnded(): boolean {
    return !this.#byKey;
  }

  get(key: string): readonly ParsedRule[] | undefined {
    return this.#byKey?.get(key);
  }

  /** @param rules One rule, or parts of one list. */
  set(rules: readonly ParsedRule[]): void {
    const rule = rules[0]!;
    const isOnlyKey =
      this.#byKey!.isEmpty || (this.plainKey ?? (this.soleInto ?? this.soleCall)?.key) === rule.key;
    const isOnlyRule = isOnlyKey && rules.length === 1;
    const setsState = rule.into && this.member.fill && !this.isWaiting;
    this.soleInto = isOnlyRule && setsState ? rule : undefined;
    const isPlainCall = rule.method && !rule.answers && rule.validator === true && !rule.map;
    this.soleCall = isOnlyRule && isPlainCall ? rule : undefined;
    this.notedIn = undefined;
    this.plainKey = isOnlyRule && isPlain(rule) ? rule.key : undefined;
    this.#byKey!.set(rule.key, rules);
    this.#list = undefined;
  }

  /** Deleting the last rule ends the subscription. */
  delete(key: string): void {
    this.#byKey!.delete(key);
    this.#list = undefined;
    if (this.#byKey!.isEmpty) this.end();
  }

  end(): void {
    this.plainKey = this.soleInto = this.soleCall = this.#byKey = this.#list = undefined;
  }
}

export function byOrder(first: { order: number }, second: { order: number }): number {
  return first.order - second.order;
}

/**
 * The rules that the member has for the source now, or `undefined` if the member has left. A member
 * gets a new subscription when it is renamed, moved or wired anew, and when a newer engine takes over.
 */
export function currentRules(
  members: ReadonlyMap<Member, MemberRecord>,
  subscription: Subscription,
): readonly ParsedRule[] | undefined {
  return subscription.rules ?? members.get(subscription.member)?.rulesFor(subscription.source);
}

/** Like `currentRules`, for one key. */
export function currentRulesOfKey(
  members: ReadonlyMap<Member, MemberRecord>,
  subscription: Subscription,
  key: string,
): readonly ParsedRule[] {
  if (!subscription.hasEnded) return subscription.get(key) ?? [];
  return currentRules(members, subscription)?.filter((rule) => rule.key === key) ?? [];
}
