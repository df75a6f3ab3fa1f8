/** Remembers which keys are events and requests. Nothing else of a message outlasts its delivery. */
import type { SentKeys } from '../protocol.js';
import { addToGroup } from '../groups.js';

/** Senders' names and keys are unbounded, and the heap must not be. */
const MAX_SENT_KEYS = 1000;

export function noteSentKey(
  sent: SentKeys,
  kind: 'events' | 'requests',
  source: string,
  key: string,
): void {
  if (sent.size >= MAX_SENT_KEYS || sent[kind].get(source)?.has(key)) return;
  addToGroup(sent[kind], source, key);
  sent.size++;
}

export function forgetSentKeys(sent: SentKeys): void {
  sent.events.clear();
  sent.requests.clear();
  sent.size = 0;
}
