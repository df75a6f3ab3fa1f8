/**
 * What a change, an event, a request or a clear carries across a link so that endless traffic stops:
 * its chain of causes, for the loop guard, and how many ends have relayed it, for a ring of links.
 */
import { causes } from '../../core/page/causes.js';
import type { Cause, Origin } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { openLinks } from '../registry/link-index.js';
import { createId, type Chain, type Route } from './messages.js';

/** The other end never says when it is done with a chain's origin, so only the latest are kept. */
const MAX_ORIGINS = 1000;

/** The source that a chain shows when none of its causes' names crosses the link. */
const UNLINKED = '(other end)';

/** The id is stored on the origin, since a chain may leave through a link of another copy of Strux. */
interface LinkedOrigin extends Origin {
  linkId?: string;
}

const origins = new Map<string, LinkedOrigin>();

function remember(id: string, origin: LinkedOrigin): LinkedOrigin {
  origin.linkId = id;
  origins.set(id, origin);
  if (origins.size > MAX_ORIGINS) origins.delete(origins.keys().next().value!);
  return origin;
}

export function chainOf(change: Cause, isLinked: (name: string) => boolean): Chain {
  const { depth, stopped } = change;
  const origin: LinkedOrigin = change.origin;
  if (origin.linkId === undefined) remember(createId(), origin);
  // The list ends at the first repeated name: one turn of a loop is enough for the error to name it.
  const sources: string[] = [];
  for (let cause = change.cause; cause; cause = cause.cause) {
    if (!isLinked(cause.source)) continue;
    sources.unshift(cause.source);
    if (sources.includes(cause.source, 1)) break;
  }
  return { origin: origin.linkId!, depth, sources, ...(stopped && { stopped }) };
}

/** The cause under which a received change gets the depth that it had at the other end. */
function causeOf({ origin: id, depth, sources, stopped }: Chain): Cause | undefined {
  let origin = origins.get(id) ?? remember(id, { changes: 0 });
  if (stopped) {
    // The other end has stopped and reported a loop. An origin with an infinite count stops this one
    // change whatever the limits are here, and leaves the real origin's other chains alone.
    origin.stopped = true;
    origin = { changes: Infinity, stopped, linkId: id };
  }
  const names = sources.length ? sources.slice(-depth) : [UNLINKED];
  return names.reduce<Cause | undefined>(
    (cause, source, index) => ({ source, cause, depth: depth - names.length + index, origin }),
    undefined,
  );
}

/** Runs `work` as a reaction to the chain of causes that a message has brought, if any. */
export function continueChain(route: Route | undefined, work: () => void): void {
  causes.run(route?.chain && causeOf(route.chain), work);
}

/**
 * The route to post with an event, a request or a clear. Most need none, and get `undefined`.
 *
 * @param relays How many ends had relayed the message before this one. `undefined` if it began here.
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
  // An event has no field for its relays, so one job before its delivery sets the count on the page's
  // links, and one job after it takes the count away.
  runtime.drain(() => {
    runtime.enqueue(() => (links.relays = route?.relays ?? 0));
    continueChain(route, work);
    runtime.enqueue(() => (links.relays = undefined));
  });
}
