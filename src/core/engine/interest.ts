import type { Member, MemberRecord, Rule } from '../protocol.js';

/** One member's rules for one source. A queued change holds those that it concerns. */
export class Interest {
  readonly member: Member;
  readonly source: string;
  /** The member's place in the order of delivery. */
  readonly order: number;
  /** Keys whose `catchUp` rules are new, and wait for the next job that catches up. */
  unchecked: Set<string> | undefined;
  /** `undefined` once it has ended. */
  #byKey: Map<string, Rule> | undefined = new Map();
  #list: readonly Rule[] | undefined;

  constructor(member: Member, source: string, order: number) {
    this.member = member;
    this.source = source;
    this.order = order;
  }

  /** `undefined` once it has ended. */
  get rules(): readonly Rule[] | undefined {
    return (this.#list ??= this.#byKey && [...this.#byKey.values()]);
  }

  get hasEnded(): boolean {
    return !this.#byKey;
  }

  get(key: string): Rule | undefined {
    return this.#byKey?.get(key);
  }

  set(rule: Rule): void {
    this.#byKey!.set(rule.key, rule);
    this.#list = undefined;
  }

  /** It ends with its last rule. */
  delete(key: string): void {
    this.#byKey!.delete(key);
    this.#list = undefined;
    if (!this.#byKey!.size) this.end();
  }

  end(): void {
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
