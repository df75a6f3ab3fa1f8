import type { Current, Member } from '../protocol.js';

/** The memories are weak, because a member that is away must remember and yet be collectable. */
export const current: Current = { memories: new WeakMap() };

export function memoryOf(member: Member): Map<string, unknown> {
  return current.memories.get(member) ?? current.memories.set(member, new Map()).get(member)!;
}
