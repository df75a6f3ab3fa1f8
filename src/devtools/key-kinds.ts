/** Tells the keys of events and requests from those of state. A plain rule looks the same for all. */
import { runtime } from '../core/runtime.js';

export type MessageKind = 'event' | 'request';

/** How a key has been sent, if it has. */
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
