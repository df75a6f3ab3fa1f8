import type { Member, MemberRecord, Rule } from '../protocol.js';
import { SmallMap } from '../small-map.js';

/** Whether the key alone says when the rule passes. */
function isPlain({ follows, always, validator, catchUp, into, answers }: Rule): boolean {
  if (into || answers) return false;
  return follows || (validator === true && !always && !catchUp);
}

/** One member's rules for one source. A queued change holds those that it concerns. */
export class Interest {
  // A delivery to a plain rule reads the first few and nothing else, which spares it cache misses.
  /** `undefined` for a member that follows the store, and for a state hook. */
  readonly handler: Member['handler'];
  readonly member: Member;
  /** The key of its only rule, while it has only ever had one and that is plain. */
  plainKey: string | undefined;
  /** Its only rule, while it has only ever had one and that sets its member's state. */
  soleInto: Rule | undefined;
  /** The memories that say, in place of each value of that rule, that it has set one. */
  notedIn: object | undefined;
  /** Whether its member has been told at the write already. */
  readonly renders: boolean;

  readonly source: string;
  /** The member's place in the order of delivery. */
  readonly order: number;
  /** Whether the member was `waiting` when it joined. It joins again when that ends. */
  readonly isWaiting: boolean;
  /** Keys whose `catchUp` rules are new, and wait for the next job that catches up. */
  unchecked: Set<string> | undefined;
  /** `undefined` once it has ended. */
  #byKey: SmallMap<Rule> | undefined = new SmallMap();
  #list: readonly Rule[] | undefined;

  constructor(member: Member, source: string, order: number) {
    this.handler = member.follow ? undefined : member.handler;
    this.member = member;
    this.renders = member.renderOrder !== undefined;
    this.source = source;
    this.order = order;
    this.isWaiting = !!member.waiting;
  }

  /** `undefined` once it has ended. */
  get rules(): readonly Rule[] | undefined {
    return (this.#list ??= this.#byKey?.values());
  }

  get hasEnded(): boolean {
    return !this.#byKey;
  }

  get(key: string): Rule | undefined {
    return this.#byKey?.get(key);
  }

  set(rule: Rule): void {
    const isOnlyRule = this.#byKey!.isEmpty || (this.plainKey ?? this.soleInto?.key) === rule.key;
    const setsState = rule.into && this.member.fill && !this.isWaiting;
    this.soleInto = isOnlyRule && setsState ? rule : undefined;
    this.notedIn = undefined;
    this.plainKey = isOnlyRule && isPlain(rule) ? rule.key : undefined;
    this.#byKey!.set(rule.key, rule);
    this.#list = undefined;
  }

  /** It ends with its last rule. */
  delete(key: string): void {
    this.#byKey!.delete(key);
    this.#list = undefined;
    if (this.#byKey!.isEmpty) this.end();
  }

  end(): void {
    this.plainKey = undefined;
    this.soleInto = undefined;
    this.#byKey = undefined;
    this.#list = undefined;
  }
}

/**
 * The rules that a member has for the source at this moment, or `undefined` while it is away. An
 * interest also ends when its member is renamed, moved or wired anew, and when the engine retires.
 */
export function currentRules(
  members: ReadonlyMap<Member, MemberRecord>,
  interest: Interest,
): readonly Rule[] | undefined {
  return interest.rules ?? members.get(interest.member)?.rulesFor(interest.source);
}

/** The same for one key. */
export function currentRule(
  members: ReadonlyMap<Member, MemberRecord>,
  interest: Interest,
  key: string,
): Rule | undefined {
  if (!interest.hasEnded) return interest.get(key);
  return currentRules(members, interest)?.find((rule) => rule.key === key);
}
