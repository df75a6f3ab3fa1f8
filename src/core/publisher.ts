/** One instance as a source: which keys leave it, and which old values its changes have. */
import type { Member, Slice } from './protocol.js';
import { runtime } from './runtime.js';

export interface Publisher extends Member {
  name: string;
  keys?: readonly string[] | undefined;
}

/** The part of `state` that may leave the instance. `state` is a copy that nobody else holds. */
export function pick({ keys }: Publisher, state: Slice): Slice {
  return keys
    ? Object.fromEntries(Object.entries(state).filter(([key]) => keys.includes(key)))
    : state;
}

export function publishState(
  publisher: Publisher,
  state: Slice,
  previous = publisher.published ?? publisher.initial!,
): void {
  if (publisher.keys?.length === 0) return;
  runtime.commit(publisher.name, (publisher.published = pick(publisher, state)), previous);
}
