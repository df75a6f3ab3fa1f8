/**
 * Finds open links by name, without a pass over all links. The index is stored on `runtime.links`,
 * where other copies of Strux update it too, so a release may only add fields to it.
 */
import type { LinkedNames, Slice } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { addToGroup, removeFromGroup } from '../../core/util/collections.js';

/** A slice as one link last received it. */
export interface Received {
  readonly slice: Slice;
  /** How many ends had relayed the slice before it arrived. */
  readonly relays: number;
}

/** Requests go out for the sent names in `asks`, and come in for the received names in `answers`. */
export interface NameLists extends LinkedNames {
  readonly asks: readonly string[];
  readonly answers: readonly string[];
}

/** An entry of `runtime.links`. Other copies of Strux read it, so a release may only add fields. */
export interface OpenLink extends LinkedNames, Partial<Pick<NameLists, 'asks' | 'answers'>> {
  readonly target: unknown;
  readonly origin: string | undefined;
  /** The window that the target stands for at the moment, if it is an iframe element or a window. */
  readonly getWindow?: (() => unknown) | undefined;
  readonly received: Map<string, Received>;
  /** Works out again which names this link carries. Called when another link opens or closes. */
  readonly review: () => void;
}

/** The links that list one name, oldest first. */
interface Listing {
  readonly byTarget: Map<unknown, Set<OpenLink>>;
  readonly toIframes: Set<OpenLink>;
  readonly receiving: Set<OpenLink>;
}

interface Links extends Set<OpenLink> {
  index?: { size: number; readonly byName: Map<string, Listing> };
  /** The warnings that links have printed, in any copy of Strux. */
  warned?: Set<string>;
  /** Set while an event or a clear from a link is delivered: how many ends have relayed it. */
  relays?: number | undefined;
  /** The id that the page's latest request got when it first crossed a link. */
  lastRequestId?: number;
}

export function openLinks(): Links {
  return (runtime.links ??= new Set()) as Links;
}

function index(): NonNullable<Links['index']> {
  return (openLinks().index ??= { size: 0, byName: new Map() });
}

/** Whether every open link is in the index. Strux 2.0.0 does not index its links. */
function isComplete(): boolean {
  return index().size === openLinks().size;
}

function namesOf({ send, receive }: OpenLink): Set<string> {
  return new Set([...send, ...receive]);
}

export function isToWindow({ target, getWindow }: OpenLink): boolean {
  return target === getWindow?.();
}

export function addLink(link: OpenLink): void {
  const { byName } = index();
  for (const name of namesOf(link)) {
    const listing: Listing = byName.get(name) ?? {
      byTarget: new Map(),
      toIframes: new Set(),
      receiving: new Set(),
    };
    byName.set(name, listing);
    addToGroup(listing.byTarget, link.target, link);
    if (link.getWindow && !isToWindow(link)) listing.toIframes.add(link);
  }
  for (const name of link.receive) byName.get(name)!.receiving.add(link);
  openLinks().add(link);
  index().size++;
}

/** Returns false if the link was not open. */
export function removeLink(link: OpenLink): boolean {
  if (!openLinks().delete(link)) return false;
  index().size--;
  const { byName } = index();
  for (const name of namesOf(link)) {
    const { byTarget, toIframes, receiving } = byName.get(name)!;
    removeFromGroup(byTarget, link.target, link);
    toIframes.delete(link);
    receiving.delete(link);
    if (!byTarget.size) byName.delete(name);
  }
  return true;
}

/** The links that may list `name` for the same other end as `link`. */
export function candidatesBeside(link: OpenLink, name: string): OpenLink[] {
  if (!isComplete()) return [...openLinks()];
  const listing = index().byName.get(name);
  if (!listing) return [];
  const { byTarget, toIframes } = listing;
  // Links to an iframe element and to its window share an end. A window of another origin hides its
  // element, so for a window every link to an iframe is a candidate.
  const others = isToWindow(link) ? toIframes : byTarget.get(link.getWindow?.());
  return [...(byTarget.get(link.target) ?? []), ...(others ?? [])];
}

/** The links that may receive `name`. */
export function candidatesReceiving(name: string): Iterable<OpenLink> | undefined {
  return isComplete() ? index().byName.get(name)?.receiving : openLinks();
}
