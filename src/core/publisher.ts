/** One instance as a source: which keys leave it, and which old values its changes have. */
import type { Member, Slice } from './protocol.js';
import { runtime } from './runtime.js';

export interface Publisher extends Member {
  name: string;
  keys?: readonly string[] | undefined;
}

type State = object | null | undefined;

/** A copy of the part of `state` that may leave the instance. */
export function pick({ keys }: Publisher, state: State): Slice {
  return keys
    ? Object.fromEntries(Object.entries({ ...state }).filter(([key]) => keys.includes(key)))
    : { ...state };
}

export function publishState(
  publisher: Publisher,
  state: State,
  previous = publisher.published ?? publisher.initial!,
): void {
  if (publisher.keys?.length === 0) return;
  runtime.commit(publisher.name, (publisher.published = pick(publisher, state)), previous);
}
