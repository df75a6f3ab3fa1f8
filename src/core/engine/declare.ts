/** Declaring rules and taking them back, which touches only those rules and their live members. */
import type { Rule } from '../protocol.js';
import { addToGroup } from '../groups.js';
import type { Membership } from './membership.js';
import { noteUnwired } from './memory.js';
import type { Engine } from './state.js';
import { welcome } from './welcome.js';

function ruleInForce({ rules }: Engine, { owners }: Membership, id: string): Rule | undefined {
  let inForce: Rule | undefined;
  for (const owner of owners) inForce = rules.latest(owner, id) ?? inForce;
  return inForce;
}

function updateMember(engine: Engine, membership: Membership, changed: Iterable<Rule>): void {
  const bySource = new Map<string, Set<Rule>>();
  for (const rule of changed) {
    const inForce = ruleInForce(engine, membership, rule.id);
    if (inForce) {
      membership.set(inForce);
      addToGroup(bySource, rule.source, inForce);
    } else {
      membership.delete(rule);
      noteUnwired(engine, membership, rule);
    }
  }
  welcome(
    engine,
    [...bySource].flatMap(([source, rules]) => {
      const interest = membership.interests.get(source);
      return interest ? [[interest, [...rules]]] : [];
    }),
  );
}

function updateMembers(engine: Engine, changed: readonly Rule[]): void {
  // A member's own rules count from its next join, so it is not listed under itself.
  if (!changed.some(({ owner }) => engine.membersByOwner.has(owner))) return;
  const byMember = new Map<Membership, Set<Rule>>();
  for (const rule of changed) {
    for (const membership of engine.membersByOwner.get(rule.owner) ?? []) {
      addToGroup(byMember, membership, rule);
    }
  }
  const inJoinOrder = [...byMember].sort(([first], [second]) => first.order - second.order);
  for (const [membership, rules] of inJoinOrder) updateMember(engine, membership, rules);
  engine.queue.drain();
}

export function addRules(engine: Engine, rules: readonly Rule[]): void {
  for (const rule of rules) {
    engine.rules.add(rule);
    if (rule.into) engine.intoOrder.watch(rule, engine.store.versionOf(rule.source));
  }
  updateMembers(engine, rules);
}

export function removeRules(engine: Engine, rules: readonly Rule[]): void {
  for (const rule of rules) {
    engine.rules.remove(rule);
    const { source } = rule;
    if (engine.intoOrder.has(source) && !engine.rules.names(source))
      engine.intoOrder.release(source);
  }
  updateMembers(engine, rules);
}
