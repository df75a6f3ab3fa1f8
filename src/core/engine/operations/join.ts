/** Keeps track of who is on the page, and of the rules in force for each member. */
import type { Member, ParsedRule } from '../../protocol/index.js';
import { addToGroup, removeFromGroup } from '../../util/collections.js';
import { hasClosedState, kindOf } from '../../util/member-kind.js';
import { inTurnOrder } from '../delivery/calls.js';
import { noteUnwired } from '../delivery/last-seen.js';
import { Membership } from '../routing/membership.js';
import { byOrder, type Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';
import { queueOffers } from './answers.js';
import { queueCatchUp } from './catch-up.js';
import { replayEvents } from './send.js';

/** How many names the runtime remembers. Instance names are unbounded, and the heap must not be. */
const MAX_NAMES = 1000;

type NewRules = [subscription: Subscription, rules: readonly ParsedRule[]];

/** Brings a member what its new rules have missed, and then offers it the waiting requests. */
function catchUpAndOffer(engine: Engine, bySource: NewRules[]): void {
  const { intoOrder } = engine;
  if (bySource.length > 1 && bySource.some(([, rules]) => rules.some(({ into }) => into))) {
    // Of two rules into one key, the later change wins.
    bySource.sort(([, first], [, second]) => intoOrder.timeOf(first) - intoOrder.timeOf(second));
  }
  for (const [subscription, rules] of bySource) queueCatchUp(engine, subscription, rules);
  if (!engine.data.requests.size) return;
  const answerers = bySource.flatMap(([subscription, rules]) =>
    rules.some(({ answers }) => answers) ? subscription : [],
  );
  if (answerers.length) queueOffers(engine, answerers);
}

function startMembership(engine: Engine, member: Member, order: number): Membership {
  const membership = new Membership(member, order, engine.subscriptions);
  const { instanceOf, owners } = membership;
  engine.members.set(member, membership);
  if (instanceOf !== undefined) {
    addToGroup(engine.instances, instanceOf, member);
    if (member.isShared) addToGroup(engine.sharers, instanceOf, member);
  }
  if (member.renderOrder !== undefined) engine.renderers++;
  if (kindOf(member) === 'methods') engine.methodSets++;
  if (member.eventMark !== undefined && member.waiting) engine.mounting.add(member);
  for (const owner of owners) {
    if (owner !== member) addToGroup(engine.membersByOwner, owner, membership);
    const rules = engine.rules.of(owner);
    if (rules) for (const rule of rules) membership.set(rule);
  }
  return membership;
}

function endMembership(engine: Engine, membership: Membership): void {
  const { member, instanceOf, owners, unwired } = membership;
  membership.end();
  if (instanceOf !== undefined) {
    removeFromGroup(engine.instances, instanceOf, member);
    removeFromGroup(engine.sharers, instanceOf, member);
  }
  if (member.renderOrder !== undefined) engine.renderers--;
  if (kindOf(member) === 'methods') engine.methodSets--;
  if (engine.mounting.size) engine.mounting.delete(member);
  if (unwired)
    for (const source of unwired.keys()) removeFromGroup(engine.unwired, source, membership);
  for (const owner of owners) {
    if (owner !== member) removeFromGroup(engine.membersByOwner, owner, membership);
  }
}

/** A member that joins again keeps its place in the order of delivery. */
export function join(engine: Engine, member: Member): void {
  const { names, keepers } = engine.data;
  const earlier = engine.members.get(member);
  if (earlier) endMembership(engine, earlier);
  if (names.size < MAX_NAMES) names.add(member.name);
  const membership = startMembership(engine, member, earlier?.order ?? engine.joins++);
  if (keepers.size && hasClosedState(member)) {
    for (const call of keepers.get(member.name!) ?? []) call.onOldInstance();
  }
  if (membership.mayHaveMissed) {
    const subscriptions = membership.subscriptions.values();
    catchUpAndOffer(
      engine,
      subscriptions.map((each) => [each, each.rules!]),
    );
  }
  if (member.eventMark !== undefined && !member.waiting) replayEvents(engine, membership);
  engine.queue.drain();
}

export function leave(engine: Engine, member: Member): void {
  const membership = engine.members.get(member);
  if (!membership) return;
  endMembership(engine, membership);
  engine.members.delete(member);
}

/** Replaces the records that an older engine has made of the members. */
export function indexMembers(engine: Engine): void {
  for (const member of engine.members.keys()) startMembership(engine, member, engine.joins++);
}

function updateMember(engine: Engine, membership: Membership, changed: Iterable<ParsedRule>): void {
  const bySource = new Map<string, Set<ParsedRule>>();
  for (const rule of changed) {
    let inForce: ParsedRule | undefined;
    for (const owner of membership.owners) inForce = engine.rules.latest(owner, rule.id) ?? inForce;
    if (inForce) {
      // Each `call` has a memory of its own, so the rule that replaces one does not stand for it.
      for (const replaced of membership.subscriptions.get(rule.source)?.get(rule.key) ?? []) {
        if (!replaced.into) noteUnwired(engine, membership, replaced);
      }
      membership.set(inForce);
      for (const part of inForce.list ?? [inForce]) addToGroup(bySource, rule.source, part);
    } else {
      membership.delete(rule);
      noteUnwired(engine, membership, rule);
    }
  }
  const newRules = [...bySource].flatMap(([source, rules]): NewRules[] => {
    const subscription = membership.subscriptions.get(source);
    return subscription ? [[subscription, [...rules]]] : [];
  });
  catchUpAndOffer(engine, newRules);
}

/** Updates only the live members that the changed rules apply to. */
function updateMembers(engine: Engine, changed: readonly ParsedRule[]): void {
  // A member's own rules count from its next join, so no member is listed under itself.
  if (!changed.some(({ owner }) => engine.membersByOwner.has(owner))) return;
  const byMember = new Map<Membership, Set<ParsedRule>>();
  for (const rule of changed) {
    for (const membership of engine.membersByOwner.get(rule.owner) ?? [])
      addToGroup(byMember, membership, rule);
  }
  for (const membership of inTurnOrder([...byMember.keys()].sort(byOrder))) {
    updateMember(engine, membership, byMember.get(membership)!);
  }
  engine.queue.drain();
}

export function addRules(engine: Engine, rules: readonly ParsedRule[]): void {
  for (const rule of rules) {
    engine.rules.add(rule);
    if (rule.into) engine.intoOrder.watch(rule, engine.store.versionOf(rule.source));
  }
  const { contractCalls } = engine.data;
  if (!contractCalls.size) return updateMembers(engine, rules);
  engine.queue.drain(() => {
    for (const call of contractCalls) call.checkRules(rules);
    updateMembers(engine, rules);
  });
}

export function removeRules(engine: Engine, rules: readonly ParsedRule[]): void {
  const { intoOrder } = engine;
  for (const rule of rules) {
    engine.rules.remove(rule);
    if (intoOrder.has(rule.source) && !engine.rules.names(rule.source))
      intoOrder.release(rule.source);
  }
  updateMembers(engine, rules);
}
