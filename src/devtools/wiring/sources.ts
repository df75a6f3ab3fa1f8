/** Reads from the runtime what is known of each name that publishes, or is expected to. */
import type { ComponentClass, KeyKind, Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { getOrCreate } from '../collections.js';

export function classOf(member: Member): ComponentClass | undefined {
  return member.instance?.constructor;
}

/** The keys that a live member has published or is known to be able to. */
export function keysOf(member: Member): readonly string[] {
  return classOf(member)?.struxKeys ?? Object.keys({ ...member.initial, ...member.published });
}

/** The names that instances have had. The runtime remembers only so many, so live ones are added. */
export function instanceNames(): Set<string> {
  const names = [...runtime.names, ...Array.from(runtime.members.keys(), ({ name }) => name)];
  return new Set(names.filter((name) => name !== undefined));
}

/** The keys of one kind that the live contracts of a name list. */
export function contractKeys(name: string, kind: KeyKind): string[] {
  const checkers = [...(runtime.checkers.get(name) ?? [])];
  return checkers.flatMap(({ listed }) => [...listed[kind].keys()]);
}

/** Whether a key has been sent as an event or as a request, or else a contract lists it as one. */
export function messageKindOf(source: string, key: string): 'event' | 'request' | undefined {
  const { events, requests } = runtime.sentKeys;
  if (requests.get(source)?.has(key)) return 'request';
  if (events.get(source)?.has(key)) return 'event';
  for (const { listed } of runtime.checkers.get(source) ?? []) {
    if (listed.request.has(key)) return 'request';
    if (listed.event.has(key)) return 'event';
  }
  return undefined;
}

/** How many requests are waiting, by source and then by key. */
export type WaitingRequests = ReadonlyMap<string, ReadonlyMap<string, number>>;

export function countWaitingRequests(): WaitingRequests {
  const counts = new Map<string, Map<string, number>>();
  for (const { source, key } of runtime.requests) {
    const byKey = getOrCreate(counts, source, () => new Map());
    byKey.set(key, (byKey.get(key) ?? 0) + 1);
  }
  return counts;
}
