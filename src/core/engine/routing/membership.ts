import type {
  ComponentClass,
  Member,
  MemberRecord,
  Owner,
  ParsedRule,
} from '../../protocol/index.js';
import { SmallMap } from '../../util/collections.js';
import { hasState, kindOf } from '../../util/member-kind.js';
import type { SubscriptionIndex } from './subscription-index.js';
import { Subscription } from './subscription.js';

/** Whose rules a member takes: its ancestors', its class's, its own, then its name's. */
export function ownersOf(member: Member): Owner[] {
  if (!member.handler && !member.fill) return [];
  const owners: Owner[] = member.name === undefined ? [member] : [member, member.name];
  let type: ComponentClass | undefined = member.instance?.constructor;
  for (; type && 'takesStateWhen' in type; type = Object.getPrototypeOf(type)) owners.unshift(type);
  return owners;
}

/** A member under one name, and the rules in force for it. The record keeps the index in step with those rules. */
export class Membership implements MemberRecord {
  readonly member: Member;
  readonly order: number;
  /** For one source and key, the last owner's latest rule is in force. */
  readonly owners: readonly Owner[];
  /** The name that the member counts as a live instance of, if any. */
  readonly instanceOf: string | undefined;
  readonly subscriptions = new SmallMap<Subscription>();
  isHoldingBack = false;
  /** Whether the member has had a rule that catches up, sets state or answers. */
  mayHaveMissed = false;
  /** By source, the ids of rules that were taken back and still have a last seen value. */
  unwired: Map<string, Set<string>> | undefined;
  readonly #index: SubscriptionIndex;
  #rules: readonly ParsedRule[] | undefined;

  constructor(member: Member, order: number, index: SubscriptionIndex) {
    this.member = member;
    this.order = order;
    this.owners = ownersOf(member);
    this.instanceOf = hasState(member) ? member.name : undefined;
    this.#index = index;
  }

  get rules(): readonly ParsedRule[] {
    return (this.#rules ??= this.subscriptions.values().flatMap(({ rules }) => rules ?? []));
  }

  rulesFor(source: string): readonly ParsedRule[] {
    return this.subscriptions.get(source)?.rules ?? [];
  }

  /** Puts a rule or its list in force, in place of any other for its source and key. */
  set(declared: ParsedRule): void {
    const { source, key, list } = declared;
    const rules = list ? list.filter((part) => this.#takes(part)) : [declared];
    if (list ? !rules.length : !this.#takes(declared)) return this.delete(declared);
    let subscription = this.subscriptions.get(source);
    if (!subscription) {
      subscription = new Subscription(this.member, source, this.order);
      this.subscriptions.set(source, subscription);
    }
    this.#unindex(subscription, subscription.get(key));
    for (const rule of rules) {
      this.#index.add(subscription, rule);
      if (rule.catchUp || rule.into || rule.answers) this.mayHaveMissed = true;
    }
    subscription.set(rules);
    this.#rules = undefined;
  }

  /** Whether a rule can be in force for the member as it is now. */
  #takes({ into, answers, method }: ParsedRule): boolean {
    const { waiting, settling, yieldsInto, isPaused } = this.member;
    const kind = kindOf(this.member);
    // A hook without methods still takes a `call`, so that a method which its name lacks is noticed.
    if (kind === 'state') return !!into || (!!method && !answers);
    if (kind === 'observer' && method) return !answers;
    if (kind === 'methods' && (!method || isPaused)) return false;
    if (answers && waiting) return false;
    const isHeldBack = !!settling && !!(answers || (into && yieldsInto));
    this.isHoldingBack ||= isHeldBack;
    return !isHeldBack;
  }

  /** Leaves the member without a rule for this source and key. */
  delete({ source, key }: ParsedRule): void {
    const subscription = this.subscriptions.get(source);
    if (!subscription?.get(key)) return;
    this.#unindex(subscription, subscription.get(key));
    subscription.delete(key);
    if (subscription.hasEnded) this.subscriptions.delete(source);
    this.#rules = undefined;
  }

  end(): void {
    for (const subscription of this.subscriptions.values()) {
      this.#unindex(subscription, subscription.rules);
      subscription.end();
    }
  }

  #unindex(subscription: Subscription, rules: readonly ParsedRule[] | undefined): void {
    if (rules) for (const rule of rules) this.#index.remove(subscription, rule);
  }
}
