/** What an event, a request or a clear takes along, so that loops and rings end across links too. */
import type { Cause } from '../../core/protocol.js';
import { runtime } from '../../core/runtime.js';
import { openLinks } from '../registry/link-index.js';
import { causeOf, chainOf } from './chain.js';
import type { Route } from './messages.js';

/** A relay adds no depth to a chain, so the loop guard would never end a ring of them. */
export const MAX_RELAYS = 16;

/**
 * @param relays How many ends had passed it on when it arrived here. `undefined` if it began here.
 * @returns `undefined` if there is nothing to say, as for most.
 */
export function routeOf(
  source: string,
  cause: Cause | undefined,
  relays: number | undefined,
  isLinked: (name: string) => boolean,
): Route | undefined {
  if (!cause) return relays === undefined ? undefined : { relays: relays + 1 };
  const chain = chainOf({ source, cause, depth: cause.depth + 1, origin: cause.origin }, isLinked);
  return relays === undefined ? { chain } : { chain, relays: relays + 1 };
}

/** Runs `work`, which queues an event or a clear that has arrived by `route`. */
export function arrive(route: Route | undefined, work: () => void): void {
  const links = openLinks();
  // Nothing on an event says where it came from, so the jobs on either side of its own do.
  runtime.drain(() => {
    runtime.enqueue(() => (links.relays = route?.relays ?? 0));
    runtime.withCause(route?.chain && causeOf(route.chain), work);
    runtime.enqueue(() => (links.relays = undefined));
  });
}

/** For the event or clear that is being delivered: its relays so far, if it came over a link. */
export function currentRelays(): number | undefined {
  return openLinks().relays;
}
