/**
 * What all endpoints share: the interfaces between a connection and its endpoint, and the page's
 * `pagehide` and `pageshow` events. An endpoint posts to and listens at one target of `link`.
 */
import { isFunction } from '../../core/util/checks.js';
import type { Enveloped, Post } from '../format/messages.js';

/** Any target of `link` but an iframe element. */
export interface Messenger {
  postMessage(message: unknown): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
  removeEventListener(type: string, listener: (event: Event) => void): void;
}

/** What an endpoint knows of its connection. The endpoint passes on only the other end's messages. */
export interface Connection {
  /** The ids of the links at the other end. */
  readonly peers: ReadonlySet<string>;
  /** Whether this connection has introduced itself under `id`. */
  hasId(id: unknown): boolean;

  /** @param hasLeft The page that posted the message is gone by now. */
  onMessage(data: Enveloped, hasLeft: boolean): void;
  onUnreadable(): void;
  /** A `null` has arrived: Chromium's stand-in for a message too deep to read, or a page's own post. */
  onNull(): void;
  /** The other end may have missed this end's hello. */
  onUnheard(): void;
  /** The links at the other end are gone for good. */
  onClosed(): void;

  onPageHide(): void;
  /** This page is back from the back/forward cache, where it missed all messages. */
  onPageRestore(): void;
}

export interface Channel {
  /** Posts to the other end. Still works after `close`, so that a bye can follow. */
  readonly post: Post;
  /** Stops listening. */
  close(): void;
}

export interface Endpoint {
  /** Starts listening. Never calls `connection` before returning. */
  open(connection: Connection): Channel;
  /** The window that an iframe element or a window stands for at the moment. */
  readonly getWindow?: (() => unknown) | undefined;
}

const PAGE_EVENTS = ['pagehide', 'pageshow'] as const;

const connections = new Set<Connection>();

function tellConnections({ type, persisted }: PageTransitionEvent): void {
  for (const connection of connections) {
    if (type === 'pagehide') connection.onPageHide();
    else if (persisted) connection.onPageRestore();
  }
}

/**
 * Tells `connection` when this page leaves and returns, until the returned function is called. All
 * connections share one listener. Does nothing in a worker or on a server.
 */
export function followPage(connection: Connection): () => void {
  // On a server, `window` may be a stub, and the stub may be gone by the time that the link ends.
  const page: Partial<Window> | undefined = typeof window === 'undefined' ? undefined : window;
  if (!isFunction(page?.addEventListener)) return () => {};
  connections.add(connection);
  // Added at every call, since a sandbox takes an app's listeners off when it unmounts the app.
  for (const type of PAGE_EVENTS) page.addEventListener(type, tellConnections);
  return () => {
    connections.delete(connection);
    if (!connections.size)
      for (const type of PAGE_EVENTS) page.removeEventListener?.(type, tellConnections);
  };
}
