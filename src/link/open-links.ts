/** What the links of one page, from whichever copy of Strux, need to know of each other. */
import type { LinkedNames, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

/** A slice as one link last received it. */
export interface Received {
  readonly slice: Slice;
  /** How many ends had passed it on. */
  readonly relays: number;
}

/** An entry of `runtime.links`. Other copies read it, so it is only ever added to. */
export interface OpenLink extends LinkedNames {
  readonly target: unknown;
  readonly origin: string | undefined;
  readonly received: ReadonlyMap<string, Received>;
  /** Called when another link has closed, whose names this one may have to take over. */
  readonly review: () => void;
}

export function openLinks(): Set<OpenLink> {
  return (runtime.links ??= new Set()) as Set<OpenLink>;
}

/** The open links to the same other end that were opened before this one. */
function elders(link: OpenLink): OpenLink[] {
  const found: OpenLink[] = [];
  for (const other of openLinks()) {
    if (other === link) break;
    if (other.target === link.target && other.origin === link.origin) found.push(other);
  }
  return found;
}

/** Throws if a name would go both ways between two ends, which would echo each change. */
export function checkOneOwner(link: OpenLink): void {
  const links = [...elders(link), link];
  const sent = new Set(links.flatMap(({ send }) => send));
  const name = links.flatMap(({ receive }) => receive).find((received) => sent.has(received));
  if (name === undefined) return;
  throw new TypeError(
    `[strux] "${name}" is in both send and receive for one target, but a name has one owner. List it in send at the end that publishes it, and in receive at the other.`,
  );
}

/** Of several links to one end that list a name, the oldest carries it, so that it crosses once. */
export function carriedBy(link: OpenLink, list: keyof LinkedNames): string[] {
  const taken = new Set(elders(link).flatMap((elder) => elder[list]));
  return link[list].filter((name) => !taken.has(name));
}

/** How `slice` arrived, if it is the latest that some link has received under `name`. */
export function arrivalOf(name: string, slice: Slice | undefined): Received | undefined {
  for (const link of openLinks()) {
    const received = link.received.get(name);
    if (received && received.slice === slice) return received;
  }
  return undefined;
}
