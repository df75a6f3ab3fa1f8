/** The value that each `catchUp` and `into` rule of a member has last seen, so that none comes twice. */
import type { Member, ParsedRule } from '../../protocol/index.js';
import { addToGroup } from '../../util/collections.js';
import type { Membership } from '../routing/membership.js';
import { currentRules, type Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';

/** The values by rule id. They are held weakly: a member that has left keeps them, and can be collected. */
export function lastSeenBy({ data }: Engine, member: Member): Map<string, unknown> {
  const { memories } = data.current;
  let lastSeen = memories.get(member);
  if (!lastSeen) memories.set(member, (lastSeen = new Map()));
  return lastSeen;
}

/**
 * A rule that is taken back keeps its last seen value, so that wiring it again brings nothing twice.
 * The index then no longer lists the member, so `forget` finds the member through this note.
 */
export function noteUnwired(engine: Engine, membership: Membership, rule: ParsedRule): void {
  const { source } = rule;
  const id = rule.intoId ?? rule.methodId ?? rule.id;
  if (!engine.data.current.memories.get(membership.member)?.has(id)) return;
  addToGroup((membership.unwired ??= new Map()), source, id);
  addToGroup(engine.unwired, source, membership);
}

/** Notes that a member knows of a source's first `count` clears. Returns true if the member did not. */
export function noteClears(engine: Engine, member: Member, source: string, count: number): boolean {
  if (!count) return false;
  const lastSeen = lastSeenBy(engine, member);
  // No rule's id looks like this, since each of those is a JSON array.
  const id = `clears of ${source}`;
  if (((lastSeen.get(id) as number | undefined) ?? 0) >= count) return false;
  lastSeen.set(id, count);
  return true;
}

/** Has the present observers of a dropped slice start over. An absent one keeps what it left with. */
export function forgetLastSeen(
  engine: Engine,
  source: string,
  present: readonly Subscription[],
): void {
  for (const subscription of present) {
    const lastSeen = engine.data.current.memories.get(subscription.member);
    for (const rule of currentRules(engine.members, subscription) ?? [])
      lastSeen?.delete(rule.methodId ?? rule.id);
  }
  for (const { member, unwired } of engine.unwired.get(source) ?? []) {
    for (const id of unwired!.get(source)!) lastSeenBy(engine, member).delete(id);
    unwired!.delete(source);
  }
  engine.unwired.delete(source);
}
