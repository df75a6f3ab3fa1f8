/** What a connection and the endpoint under it offer each other, whatever the target is. */
import { isFunction } from '../../core/checks.js';
import type { Enveloped, Post } from '../format/messages.js';

/** Any target but an iframe element. */
export interface Messenger {
  postMessage(message: unknown): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
  removeEventListener(type: string, listener: (event: Event) => void): void;
}

/** A connection, as its endpoint sees it. It hears only what comes from the other end. */
export interface Party {
  /** The ids of the links at the other end. */
  readonly peers: ReadonlySet<string>;
  /** Whether this connection has introduced itself under `id`. */
  goesBy(id: unknown): boolean;

  /** @param hasLeft The page that posted the message is gone by now. */
  onMessage(data: Enveloped, hasLeft: boolean): void;
  onUnreadable(): void;
  /** Chromium gives `null` for a message that is too deep to read. A page may post that too. */
  onNull(): void;
  /** The other end may have missed this one's hello. */
  onUnheard(): void;
  /** The links at the other end are gone for good. */
  onClosed(): void;

  onPageHide(): void;
  /** This page is back from the back-forward cache, where it missed what was posted to it. */
  onPageRestore(): void;
}

export interface Channel {
  /** It still works after `close`. */
  readonly post: Post;
  /** Stops listening. */
  close(): void;
}

export interface Endpoint {
  /** Starts listening. It calls `party` only later. */
  open(party: Party): Channel;
  /** The window that an iframe element or a window stands for at the moment. */
  readonly getWindow?: (() => unknown) | undefined;
}

const PAGE_EVENTS = ['pagehide', 'pageshow'] as const;

const parties = new Set<Party>();

function tellParties({ type, persisted }: PageTransitionEvent): void {
  for (const party of parties) {
    if (type === 'pagehide') party.onPageHide();
    else if (persisted) party.onPageRestore();
  }
}

/** Returns a function that stops it. Where there is no page, it does nothing. */
export function followPage(party: Party): () => void {
  // On a server, `window` may be a stub, which may be gone again by the time that the link ends.
  const page: Partial<Window> | undefined = typeof window === 'undefined' ? undefined : window;
  if (!isFunction(page?.addEventListener)) return () => {};
  parties.add(party);
  // Each time, since a sandbox takes an app's listeners off when it unmounts the app.
  for (const type of PAGE_EVENTS) page.addEventListener(type, tellParties);
  return () => {
    parties.delete(party);
    if (!parties.size)
      for (const type of PAGE_EVENTS) page.removeEventListener?.(type, tellParties);
  };
}
