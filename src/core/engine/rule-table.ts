import type { Member, Owner, Rule } from '../protocol.js';

export const rulesByOwner = new Map<Owner, Set<Rule>>();
export const rulesBySource = new Map<string, Set<Rule>>();

/** The rules in force for a member: its ancestors', its class's, its own, then its name's. */
export function rulesOf(member: Member): Rule[] {
  const owners: unknown[] = member.handler ? [member, member.name] : [];
  for (let type = member.instance?.constructor; type; type = Object.getPrototypeOf(type)) {
    owners.unshift(type);
  }
  const latest = new Map<string, Rule>();
  for (const owner of owners) {
    for (const rule of rulesByOwner.get(owner as Owner) ?? []) latest.set(rule.id, rule);
  }
  return [...latest.values()].filter((rule) => !(rule.catchUp && member.waiting));
}
