import type { Member, Owner, Rule } from '../protocol.js';

export const rulesByOwner = new Map<Owner, Set<Rule>>();
export const rulesBySource = new Map<string, Set<Rule>>();

/** Whose rules a member takes: its ancestors', its class's, its own, then its name's. */
export function ownersOf(member: Member): unknown[] {
  const owners: unknown[] = member.handler ? [member, member.name] : [];
  for (let type = member.instance?.constructor; type; type = Object.getPrototypeOf(type)) {
    owners.unshift(type);
  }
  return owners;
}

/** For one source and key, the last owner's latest rule is in force. */
export function rulesOf(member: Member): Rule[] {
  const latest = new Map<string, Rule>();
  for (const owner of ownersOf(member)) {
    for (const rule of rulesByOwner.get(owner as Owner) ?? []) latest.set(rule.id, rule);
  }
  return [...latest.values()].filter((rule) => !(rule.catchUp && member.waiting));
}
