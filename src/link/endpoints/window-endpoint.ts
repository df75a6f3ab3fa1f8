/** The endpoint for a window or an iframe element: posts to that window, and listens for it. */
import { FORMAT, type Addressed, type Message } from '../format/messages.js';
import { followPage, type Channel, type Endpoint, type Connection } from './channel.js';
import { createGate, isHandshake } from './window-gate.js';
import { isReadable, receiveAt } from './window-inbox.js';

/**
 * False if `other` is visibly at another origin, as a frame that is still blank is. Posting there
 * would log an error. This check only keeps the console clean: `postMessage`'s origin gives safety.
 */
function mayBeAt(other: Window, origin: string): boolean {
  // A page can overwrite `origin`, and the location of a `srcdoc` frame has none.
  return !isReadable(other) || other.origin === origin || other.location.origin === origin;
}

/** The window that holds `iframe`, if not this page's. Avoids `ownerDocument`, which sandboxes fake. */
function hostOf(iframe: HTMLIFrameElement): Window | undefined {
  const host = iframe.contentWindow?.parent;
  return host && host !== window && isReadable(host) ? host : undefined;
}

export function windowEndpoint(
  getWindow: () => Window | null,
  origin: string,
  iframe?: HTMLIFrameElement,
): Endpoint {
  function open(connection: Connection): Channel {
    const admit = createGate(getWindow, origin, connection);
    /** An iframe in another document posts to that document's window, so this end listens there. */
    let host: Window | undefined;
    let leaveHost: (() => void) | undefined;
    /** True once the other end has posted to this window. Its posts to `host` are then for others. */
    let isDirect = false;
    /** The window in which the links at the other end were last known to be. */
    let known = getWindow();

    /** Attaching an iframe gives it a new window. Drops the old one's peers, even without a bye. */
    function followWindow(): void {
      const current = getWindow();
      if (current === known) return;
      known = current;
      isDirect = false;
      connection.onClosed();
    }

    function onOwnMessage(event: MessageEvent): void {
      if (event.source !== known) followWindow();
      const source = event.source as Window | null;
      // A message from a page that has left does not show where the next page will post.
      if (admit(event) && !isDirect && source && !source.closed) isDirect = true;
    }

    function onHostMessage(event: MessageEvent): void {
      if (event.source !== known) followWindow();
      const data: unknown = event.data;
      // A link of Strux 2.0.0, which writes no `to`, accepts messages only from its host window.
      const cannotHearUs =
        event.origin === origin && isHandshake(data) && data[1] === FORMAT && !data.to;
      if (!isDirect && !cannotHearUs) admit(event);
    }

    function listenAtHost(): void {
      leaveHost?.();
      host = iframe && hostOf(iframe);
      leaveHost = host && receiveAt(host, { getWindow, onMessage: onHostMessage });
    }

    /**
     * After each load, finds the host again, since the iframe may have moved to another document. Also
     * says hello, since a page that has mistyped this page's origin can learn that in no other way.
     */
    function onLoad(): void {
      followWindow();
      isDirect = false;
      listenAtHost();
      connection.onUnheard();
    }

    function post(message: Message & Addressed): void {
      const other = getWindow();
      // A popup of another site may close without a bye.
      if (!other || other.closed || !mayBeAt(other, origin)) return;
      message.to = [...connection.peers];
      other.postMessage(message, origin);
      // The frame listens for its host, and trusts this window only once messages carry the frame's
      // id. A knock makes the frame say hello to its host, where this end hears that id.
      if (host && message[2] === 'hello') {
        other.postMessage(['strux', FORMAT, 'knock', message[3]], origin);
      }
    }

    const leaveOwnWindow = receiveAt(window, { getWindow, onMessage: onOwnMessage });
    listenAtHost();
    iframe?.addEventListener('load', onLoad);
    const stopFollowing = followPage(connection);

    return {
      post,
      close() {
        leaveOwnWindow();
        leaveHost?.();
        iframe?.removeEventListener('load', onLoad);
        stopFollowing();
      },
    };
  }

  return { getWindow, open };
}
