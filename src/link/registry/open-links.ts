/** What the links of one page, from whichever copy of Strux, need to know of each other. */
import type { Slice } from '../../core/protocol/index.js';
import { candidatesBeside, candidatesReceiving, isToWindow, openLinks } from './link-index.js';
import type { NameLists, OpenLink, Received } from './link-index.js';

type List = keyof NameLists;

function endOf({ target, getWindow }: OpenLink): unknown {
  return getWindow?.() ?? target;
}

/** The open links to the same other end as `link` that have `name` in `list`. */
function siblings(link: OpenLink, list: List, name: string): OpenLink[] {
  const end = endOf(link);
  return candidatesBeside(link, name).filter(
    (other) => other.origin === link.origin && endOf(other) === end && other[list]?.includes(name),
  );
}

/** Whether some link is for the pages of `origin` in the window `end`. */
export function isLinkedAt(end: unknown, origin: string): boolean {
  return [...openLinks()].some((link) => link.origin === origin && endOf(link) === end);
}

/** Throws if a name would go both ways between two ends, which would echo each change. */
export function checkOneOwner(link: OpenLink): void {
  const name =
    link.receive.find((one) => link.send.includes(one) || siblings(link, 'send', one).length) ??
    link.send.find((one) => siblings(link, 'receive', one).length);
  if (name === undefined) return;
  throw new TypeError(
    `[strux] "${name}" is in both send and receive for one target, but a name has one owner. List it in send at the end that publishes it, and in receive at the other.`,
  );
}

/**
 * Of several links to one end that list a name, the oldest carries it, so that it crosses once. A
 * link to an iframe element goes before one to its window, which the element outlives.
 */
function carrierOf(link: OpenLink, list: List, name: string): OpenLink | undefined {
  const links = siblings(link, list, name);
  return links.find((other) => !isToWindow(other)) ?? links[0];
}

/** Those of `link`'s names that no other link carries in its place. */
export function carriedBy(link: OpenLink): NameLists {
  const own = (list: List): string[] =>
    (link[list] ?? []).filter((name) => carrierOf(link, list, name) === link);
  return { send: own('send'), receive: own('receive'), asks: own('asks'), answers: own('answers') };
}

/** The links that now carry `link`'s names. Opening or closing `link` affects only these. */
export function carriersFor(link: OpenLink): Set<OpenLink> {
  const lists = ['send', 'receive', 'asks', 'answers'] as const;
  return new Set(
    lists.flatMap((list) =>
      (link[list] ?? []).flatMap((name) => carrierOf(link, list, name) ?? []),
    ),
  );
}

/** Whether `name` has arrived from `link`'s other end, over whichever link to it. */
export function hasArrived(link: OpenLink, name: string): boolean {
  return (
    link.received.has(name) ||
    siblings(link, 'receive', name).some(({ received }) => received.has(name))
  );
}

/** The record of `slice`'s arrival, if `slice` is the latest that some link received for `name`. */
export function arrivalOf(name: string, slice: Slice | undefined): Received | undefined {
  const links = slice && candidatesReceiving(name);
  if (!links) return undefined;
  for (const link of links) {
    const received = link.received.get(name);
    if (received?.slice === slice) return received;
  }
  return undefined;
}
