import type { ComponentClass, Member, MemberRecord, Owner, Rule } from '../protocol.js';
import type { AudienceIndex } from './audience.js';
import { Interest } from './interest.js';
import { SmallMap } from '../small-map.js';

/** Whose rules a member takes: its ancestors', its class's, its own, then its name's. */
export function ownersOf(member: Member): Owner[] {
  if (!member.handler && !member.fill) return [];
  const owners: Owner[] = member.name === undefined ? [member] : [member, member.name];
  let type: ComponentClass | undefined = member.instance?.constructor;
  for (; type && 'takesStateWhen' in type; type = Object.getPrototypeOf(type)) owners.unshift(type);
  return owners;
}

/** A component or a state hook, as opposed to an observer that only has a name. */
function canPublish(member: Member): boolean {
  return !!member.instance || !member.handler;
}

/** A member under one name, and the rules in force for it. It keeps the index in step with them. */
export class Membership implements MemberRecord {
  readonly member: Member;
  readonly order: number;
  /** For one source and key, the last owner's latest rule is in force. */
  readonly owners: readonly Owner[];
  /** The name that it counts as a live instance of, if any. */
  readonly instanceOf: string | undefined;
  readonly interests = new SmallMap<Interest>();
  isHoldingBack = false;
  /** Whether it has had a rule that catches up, sets state or answers. */
  needsWelcome = false;
  /** By source, the ids of rules that were taken back and still have a memory. */
  unwired: Map<string, Set<string>> | undefined;
  readonly #index: AudienceIndex;
  #rules: readonly Rule[] | undefined;

  constructor(member: Member, order: number, index: AudienceIndex) {
    this.member = member;
    this.order = order;
    this.owners = ownersOf(member);
    this.instanceOf = canPublish(member) ? member.name : undefined;
    this.#index = index;
  }

  get rules(): readonly Rule[] {
    return (this.#rules ??= this.interests.values().flatMap(({ rules }) => rules ?? []));
  }

  rulesFor(source: string): readonly Rule[] {
    return this.interests.get(source)?.rules ?? [];
  }

  /** Puts a rule in force, in place of any other for its source and key. */
  set(rule: Rule): void {
    if (!this.#takes(rule)) return this.delete(rule);
    let interest = this.interests.get(rule.source);
    if (!interest) {
      interest = new Interest(this.member, rule.source, this.order);
      this.interests.set(rule.source, interest);
    }
    const replaced = interest.get(rule.key);
    if (replaced) this.#index.remove(interest, replaced);
    this.#index.add(interest, rule);
    interest.set(rule);
    if (rule.catchUp || rule.into || rule.answers) this.needsWelcome = true;
    this.#rules = undefined;
  }

  #takes({ into, answers }: Rule): boolean {
    const { handler, waiting, settling, yieldsInto } = this.member;
    if (!handler) return !!into;
    if (answers && waiting) return false;
    const isHeldBack = !!settling && !!(answers || (into && yieldsInto));
    this.isHoldingBack ||= isHeldBack;
    return !isHeldBack;
  }

  /** Leaves the member without a rule for this source and key. */
  delete({ source, key }: Rule): void {
    const interest = this.interests.get(source);
    const rule = interest?.get(key);
    if (!interest || !rule) return;
    this.#index.remove(interest, rule);
    interest.delete(key);
    if (interest.hasEnded) this.interests.delete(source);
    this.#rules = undefined;
  }

  end(): void {
    for (const interest of this.interests.values()) {
      for (const rule of interest.rules!) this.#index.remove(interest, rule);
      interest.end();
    }
  }
}
