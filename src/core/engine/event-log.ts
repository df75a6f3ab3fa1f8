/**
 * Keeps events until the next microtask. A child mounts before its parent, and a parent has to hear
 * what the child emits as it mounts.
 */
import type { Cause, EventLog } from '../protocol.js';

/** How many events of one source are sure to be kept. A burst of events must not fill the heap. */
export const MAX_LOGGED = 10_000;

export function markEvents(log: EventLog): number {
  return (log.count ||= 1);
}

export function logEvent(
  log: EventLog,
  source: string,
  key: string,
  payload: unknown,
  cause: Cause | undefined,
): void {
  if (!log.count) return;
  const { bySource } = log;
  // Fake timers hold `queueMicrotask` back, and the log would never be emptied.
  if (!bySource.size) void Promise.resolve().then(() => bySource.clear());
  let recent = bySource.get(source);
  if (!recent) bySource.set(source, (recent = { events: [], lost: 0 }));
  const length = recent.events.push({ number: ++log.count, source, key, payload, cause });
  if (length === 2 * MAX_LOGGED) recent.lost = recent.events.splice(0, MAX_LOGGED).at(-1)!.number;
}
