/** Carries a change's causes across a link, so that the loop guard goes on counting there. */
import type { Cause, Origin } from '../../core/protocol.js';
import { createId, type Chain } from './messages.js';

/** Nothing tells when the other end is done with an origin, so only the latest are kept. */
const MAX_ORIGINS = 1000;

/** Stands in for causes whose names do not cross. */
const UNLINKED = '(other end)';

/** The id is on the origin itself, since a chain may leave through another copy's link. */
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
  // One turn of a cycle is enough to name it.
  const sources: string[] = [];
  for (let cause = change.cause; cause; cause = cause.cause) {
    if (!isLinked(cause.source)) continue;
    sources.unshift(cause.source);
    if (sources.includes(cause.source, 1)) break;
  }
  return { origin: origin.linkId!, depth, sources, ...(stopped && { stopped }) };
}

/** The cause under which a received change gets the depth that it had at the other end. */
export function causeOf({ origin: id, depth, sources, stopped }: Chain): Cause | undefined {
  let origin = origins.get(id) ?? remember(id, { changes: 0 });
  if (stopped) {
    // The other end has reported the loop. A spent tally of its own stops this one change, whatever
    // the limits are here, and leaves the origin's other chains alone.
    origin.stopped = true;
    origin = { changes: Infinity, stopped, linkId: id };
  }
  const names = sources.length ? sources.slice(-depth) : [UNLINKED];
  return names.reduce<Cause | undefined>(
    (cause, source, index) => ({ source, cause, depth: depth - names.length + index, origin }),
    undefined,
  );
}
