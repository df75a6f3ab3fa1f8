/** Who is on the page. */
import type { Member } from '../protocol.js';
import { addToGroup, removeFromGroup } from '../groups.js';
import { Membership } from './membership.js';
import { replayEvents } from './messages.js';
import type { Engine } from './state.js';
import { welcome } from './welcome.js';

/** How many names the runtime remembers. Instance names are unbounded, and the heap must not be. */
const MAX_NAMES = 1000;

function startMembership(engine: Engine, member: Member, order: number): Membership {
  const membership = new Membership(member, order, engine.audiences);
  engine.members.set(member, membership);
  if (membership.instanceOf !== undefined) {
    addToGroup(engine.instances, membership.instanceOf, member);
    if (member.isShared) addToGroup(engine.sharers, membership.instanceOf, member);
  }
  if (member.renderOrder !== undefined) engine.renderers++;
  if (member.eventMark !== undefined) engine.mounting.add(member);
  for (const owner of membership.owners) {
    if (owner !== member) addToGroup(engine.membersByOwner, owner, membership);
    const rules = engine.rules.of(owner);
    if (rules) for (const rule of rules) membership.set(rule);
  }
  return membership;
}

function endMembership(engine: Engine, membership: Membership): void {
  membership.end();
  if (membership.instanceOf !== undefined) {
    removeFromGroup(engine.instances, membership.instanceOf, membership.member);
    removeFromGroup(engine.sharers, membership.instanceOf, membership.member);
  }
  if (membership.member.renderOrder !== undefined) engine.renderers--;
  engine.mounting.delete(membership.member);
  if (membership.unwired) {
    for (const source of membership.unwired.keys())
      removeFromGroup(engine.unwired, source, membership);
  }
  for (const owner of membership.owners) {
    if (owner !== membership.member) removeFromGroup(engine.membersByOwner, owner, membership);
  }
}

/** A member that joins again keeps its place in the order of delivery. */
export function join(engine: Engine, member: Member): void {
  const earlier = engine.members.get(member);
  if (earlier) endMembership(engine, earlier);
  if (engine.names.size < MAX_NAMES) engine.names.add(member.name);
  const order = earlier?.order ?? engine.joins++;
  const membership = startMembership(engine, member, order);
  const { interests, instanceOf, needsWelcome } = membership;
  if (instanceOf !== undefined && !member.sync) {
    for (const keeper of engine.keepers.get(instanceOf) ?? []) keeper.onOldInstance();
  }
  if (needsWelcome) {
    welcome(
      engine,
      interests.values().map((interest) => [interest, interest.rules!]),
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

/** Replaces the records that an older engine has made. */
export function adoptMembers(engine: Engine): void {
  for (const member of engine.members.keys()) startMembership(engine, member, engine.joins++);
}
