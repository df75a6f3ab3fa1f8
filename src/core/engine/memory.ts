import type { Member, Rule } from '../protocol.js';
import { addToGroup } from '../groups.js';
import { currentRules, type Interest } from './interest.js';
import type { Membership } from './membership.js';
import type { Engine } from './state.js';

/**
 * What each of a member's `catchUp` rules last saw, by rule id. It is held weakly, because a member
 * that is away must remember and yet be collectable.
 */
export function memoryOf({ current: { memories } }: Engine, member: Member): Map<string, unknown> {
  let memory = memories.get(member);
  if (!memory) memories.set(member, (memory = new Map()));
  return memory;
}

/**
 * A `catchUp` rule that is taken back keeps its memory, so that wiring it again brings nothing twice.
 * Its member is then in no audience, and `forget` finds it through this note.
 */
export function noteUnwired(engine: Engine, membership: Membership, rule: Rule): void {
  const { source, intoId: id = rule.id } = rule;
  if (!engine.current.memories.get(membership.member)?.has(id)) return;
  addToGroup((membership.unwired ??= new Map()), source, id);
  addToGroup(engine.unwired, source, membership);
}

/** Notes that a member knows of a source's first `count` clears. Returns true if that is news. */
export function noteClears(engine: Engine, member: Member, source: string, count: number): boolean {
  if (!count) return false;
  const memory = memoryOf(engine, member);
  // No rule's id looks like this, since those are arrays.
  const id = `clears of ${source}`;
  if (((memory.get(id) as number | undefined) ?? 0) >= count) return false;
  memory.set(id, count);
  return true;
}

/** Present observers start over with a dropped slice. Absent ones keep what they left with. */
export function clearMemories(engine: Engine, audience: readonly Interest[]): void {
  for (const interest of audience) {
    const memory = engine.current.memories.get(interest.member);
    for (const { id } of currentRules(engine.members, interest) ?? []) memory?.delete(id);
  }
}

export function clearUnwiredMemories(engine: Engine, source: string): void {
  for (const { member, unwired } of engine.unwired.get(source) ?? []) {
    for (const id of unwired!.get(source)!) memoryOf(engine, member).delete(id);
    unwired!.delete(source);
  }
  engine.unwired.delete(source);
}
