/** Keeps the index in step with who is present and which rules are declared. */
import { isObject } from '../checks.js';
import type { Member, Rule } from '../protocol.js';
import { setActive, type Stay, type Watch } from './audience.js';
import { queueCatchUp } from './catch-up.js';
import { setGrouped } from './groups.js';
import { drain } from './queue.js';
import { ownersOf, rulesByOwner, rulesBySource, rulesOf } from './rule-table.js';

/** Instance names can be unbounded, and the heap must not grow with them. */
const MAX_NAMES = 1000;

export const members = new Map<Member, Stay>();
export const names = new Set<string | undefined>();

let joins = 0;

function setRules(member: Member, rules: readonly Rule[]): void {
  const stay = members.get(member);
  if (!stay) return;
  for (const watch of stay.watches) setActive(watch, false);
  stay.rules = rules;
  stay.watches = [...new Set(rules.map((rule) => rule.source))].map((source) => {
    const watch: Watch = {
      member,
      stay,
      source,
      rules: rules.filter((rule) => rule.source === source),
    };
    setActive(watch, true);
    if (watch.rules.some((rule) => rule.catchUp)) queueCatchUp(watch);
    return watch;
  });
}

export function join(member: Member): void {
  if (!members.has(member)) members.set(member, { order: joins++, rules: [], watches: [] });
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
  const owners = new Set<unknown>(rules.map((rule) => rule.owner));
  // Rules of single members come and go with each `observe`, and must not cost a pass over all.
  for (const member of [...owners].every(isObject) ? (owners as Set<Member>) : members.keys()) {
    if (ownersOf(member).some((owner) => owners.has(owner))) setRules(member, rulesOf(member));
  }
  drain();
}
