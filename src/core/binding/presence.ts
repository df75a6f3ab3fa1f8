/** What a component gets while it is not connected: just before it mounts, and after it has left. */
import type { Member } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { addToGroup, removeFromGroup } from '../util/collections.js';

/**
 * Lets a `ComponentState`, an `Observer` or a `MethodSet` hear the events from now until it connects,
 * such as those that its children emit as they mount. An event is kept only for the rest of its task,
 * and for the microtasks that this task queues.
 */
export function hearEventsOfMount(member: Member): void {
  member.eventMark = runtime.markEvents();
}

type Entry = readonly [name: string, weak: WeakRef<Member>];

const entries = new WeakMap<Member, Entry>();
const unlist = ([name, weak]: Entry): void => removeFromGroup(runtime.absentees, name, weak);
const collected = /* @__PURE__ */ new FinalizationRegistry(unlist);

/**
 * Lets `clear` reach a disconnected component at once, until the component is collected. A detached
 * element needs this, since it may compute its next state from its last one.
 */
export function listAsAbsent(member: Member & { name: string }): void {
  const earlier = entries.get(member);
  if (earlier?.[0] === member.name) return;
  if (earlier) unlist(earlier);
  const entry: Entry = [member.name, new WeakRef(member)];
  entries.set(member, entry);
  collected.register(member, entry);
  addToGroup(runtime.absentees, ...entry);
}
