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
  /** The window that the target stands for at the moment, if it is an iframe element or a window. */
  readonly getWindow?: (() => unknown) | undefined;
  readonly received: ReadonlyMap<string, Received>;
  /** Called when a link has opened or closed, which may move names to or from this one. */
  readonly review: () => void;
}

export function openLinks(): Set<OpenLink> {
  return (runtime.links ??= new Set()) as Set<OpenLink>;
}

export function reviewAll(): void {
  for (const link of openLinks()) link.review();
}

/** The open links to the same other end as `link`, oldest first. */
function siblings(link: OpenLink): OpenLink[] {
  const endOf = ({ target, getWindow }: OpenLink) => getWindow?.() ?? target;
  return [...openLinks()].filter(
    (other) => other.origin === link.origin && endOf(other) === endOf(link),
  );
}

/** Throws if a name would go both ways between two ends, which would echo each change. */
export function checkOneOwner(link: OpenLink): void {
  const links = [...siblings(link), link];
  const sent = new Set(links.flatMap(({ send }) => send));
  const name = links.flatMap(({ receive }) => receive).find((received) => sent.has(received));
  if (name === undefined) return;
  throw new TypeError(
    `[strux] "${name}" is in both send and receive for one target, but a name has one owner. List it in send at the end that publishes it, and in receive at the other.`,
  );
}

/**
 * Of several links to one end that list a name, the oldest carries it, so that it crosses once. A
 * link to an iframe element goes before one to its window, which the element outlives.
 */
export function carriedBy(link: OpenLink, list: keyof LinkedNames): string[] {
  const isToWindow = ({ target, getWindow }: OpenLink) => Number(target === getWindow?.());
  const ranked = siblings(link).sort((first, second) => isToWindow(first) - isToWindow(second));
  return link[list].filter((name) => ranked.find((other) => other[list].includes(name)) === link);
}

/** Whether `name` has arrived from `link`'s other end, over whichever link to it. */
export function hasArrived(link: OpenLink, name: string): boolean {
  return link.received.has(name) || siblings(link).some(({ received }) => received.has(name));
}

/** How `slice` arrived, if it is the latest that some link has received under `name`. */
export function arrivalOf(name: string, slice: Slice | undefined): Received | undefined {
  for (const link of openLinks()) {
    const received = link.received.get(name);
    if (received && received.slice === slice) return received;
  }
  return undefined;
}
