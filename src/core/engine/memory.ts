import type { Member, Rule } from '../protocol.js';
import { addToGroup } from './groups.js';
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
export function noteUnwired(engine: Engine, membership: Membership, { source, id }: Rule): void {
  if (!engine.current.memories.get(membership.member)?.has(id)) return;
  addToGroup((membership.unwired ??= new Map()), source, id);
  addToGroup(engine.unwired, source, membership);
}

export function clearUnwiredMemories(engine: Engine, source: string): void {
  for (const { member, unwired } of engine.unwired.get(source) ?? []) {
    for (const id of unwired!.get(source)!) memoryOf(engine, member).delete(id);
    unwired!.delete(source);
  }
  engine.unwired.delete(source);
}
