/** Keeps the index in step with who is present and which rules are declared. */
import { isObject } from '../checks.js';
import type { Member, Rule } from '../protocol.js';
import { setIndexed, type Stay } from './audience.js';
import { queueCatchUp } from './catch-up.js';
import { setGrouped } from './groups.js';
import { MAX_NAMES } from './limits.js';
import { drain } from './queue.js';
import { ownersOf, rulesByOwner, rulesBySource, rulesOf } from './rule-table.js';

export const members = new Map<Member, Stay>();
export const names = new Set<string | undefined>();

let joins = 0;

function setRules(member: Member, rules: readonly Rule[]): void {
  const stay = members.get(member);
  if (!stay) return;
  setIndexed(stay, false);
  // The copy sheds the spare capacity that `filter` leaves, which would outweigh the stay.
  stay.rules = [...rules];
  setIndexed(stay, true);
  // The first job for a source covers all of its keys, and leaves the others nothing to deliver.
  for (const rule of rules) if (rule.catchUp) queueCatchUp(stay, rule.source);
}

export function join(member: Member): void {
  if (!members.has(member)) members.set(member, { member, order: joins++, rules: [] });
  if (names.size < MAX_NAMES) names.add(member.name);
  setRules(member, rulesOf(member));
  drain();
}

export function leave(member: Member): void {
  setRules(member, []);
  members.delete(member);
}

export function declare(rules: readonly Rule[], inForce: boolean): void {
  for (const rule of rules) {
    setGrouped(rulesByOwner, rule.owner, rule, inForce);
    setGrouped(rulesBySource, rule.source, rule, inForce);
  }
  const owners: unknown[] = rules.map((rule) => rule.owner);
  // A member's own rules come and go with each `observe`, and must not cost a pass over all.
  if (owners.every(isObject)) return;
  for (const member of members.keys()) {
    if (ownersOf(member).some((owner) => owners.includes(owner))) setRules(member, rulesOf(member));
  }
  drain();
}
