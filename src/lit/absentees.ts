/** A detached element may still compute its next state from its last, so `clear` has to find it. */
import type { Member } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

type Entry = readonly [name: string, weak: WeakRef<Member>];

const entries = new WeakMap<Member, Entry>();

function remove([name, weak]: Entry): void {
  const group = runtime.absentees.get(name);
  if (group?.delete(weak) && !group.size) runtime.absentees.delete(name);
}

const collected = /* @__PURE__ */ new FinalizationRegistry(remove);

/** It stays listed under that name until it is collected. */
export function listAsAbsent(member: Member, name: string): void {
  const earlier = entries.get(member);
  if (earlier?.[0] === name) return;
  if (earlier) remove(earlier);
  const entry: Entry = [name, new WeakRef(member)];
  entries.set(member, entry);
  collected.register(member, entry);
  runtime.absentees.set(name, (runtime.absentees.get(name) ?? new Set()).add(entry[1]));
}
