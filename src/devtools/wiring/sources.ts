/** Reads from the runtime what is known of each name that publishes, or is expected to. */
import type { ComponentClass, Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';

export interface Source {
  readonly keys: Set<string>;
  readonly events: Iterable<string>;
  readonly requests: Iterable<string>;
  /** Whether the source has a slice, has had an instance, or has sent a message. */
  seen: boolean;
  received: boolean;
  sent: boolean;
}

export function classOf(member: Member): ComponentClass | undefined {
  return member.instance?.constructor;
}

/** The keys that a live member has published or is known to be able to. */
export function keysOf(member: Member): readonly string[] {
  return classOf(member)?.struxKeys ?? Object.keys({ ...member.initial, ...member.published });
}

/** The runtime remembers a limited number of names, so the live ones are added. */
export function instanceNames(): Set<string> {
  const names = [...runtime.names, ...Array.from(runtime.members.keys(), ({ name }) => name)];
  return new Set(names.filter((name) => name !== undefined));
}

export function findSources(): Map<string, Source> {
  const sources = new Map<string, Source>();
  const names = instanceNames();
  const { events, requests } = runtime.sentKeys;

  function sourceOf(name: string): Source {
    if (!sources.has(name)) {
      sources.set(name, {
        keys: new Set(),
        events: events.get(name) ?? [],
        requests: requests.get(name) ?? [],
        seen: names.has(name),
        received: false,
        sent: false,
      });
    }
    return sources.get(name)!;
  }

  for (const [name, slice] of Object.entries(runtime.store.getState())) {
    sourceOf(name).seen = true;
    for (const key of Object.keys(slice)) sourceOf(name).keys.add(key);
  }
  for (const member of runtime.members.keys()) {
    for (const key of keysOf(member)) sourceOf(member.name!).keys.add(key);
  }
  for (const name of [...events.keys(), ...requests.keys()]) sourceOf(name).seen = true;
  // A waiting request may be one that the runtime had no room to remember.
  for (const { source } of runtime.requests) sourceOf(source).seen = true;
  for (const name of runtime.rulesBySource.keys()) sourceOf(name);
  for (const name of runtime.keepers.keys()) sourceOf(name);
  for (const { send, receive } of runtime.links ?? []) {
    for (const name of send) sourceOf(name).sent = true;
    for (const name of receive) sourceOf(name).received = true;
  }
  return sources;
}

export type MessageKind = 'event' | 'request';

/**
 * Whether a key has been sent as an event or as a request. A plain rule does not tell those from
 * state.
 */
export function sentAs(source: string, key: string): MessageKind | undefined {
  const { events, requests } = runtime.sentKeys;
  if (requests.get(source)?.has(key)) return 'request';
  return events.get(source)?.has(key) ? 'event' : undefined;
}

export function keyId(source: string, key: string): string {
  return JSON.stringify([source, key]);
}

/** How many requests are waiting, by source and then by key. */
export type WaitingRequests = ReadonlyMap<string, ReadonlyMap<string, number>>;

export function countWaitingRequests(): WaitingRequests {
  const counts = new Map<string, Map<string, number>>();
  for (const { source, key } of runtime.requests) {
    const byKey = counts.get(source) ?? new Map<string, number>();
    counts.set(source, byKey.set(key, (byKey.get(key) ?? 0) + 1));
  }
  return counts;
}
