import type { Member } from '../protocol.js';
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
