/** The endpoint for a window or an iframe element: where it posts, and where it listens. */
import { FORMAT, type Addressed, type Message } from '../format/messages.js';
import type { Problems } from '../problems.js';
import { followPage, type Channel, type Endpoint, type Party } from './channel.js';
import { createGate, isHandshake } from './window-gate.js';
import { isReadable, receiveAt } from './window-inbox.js';

/**
 * Spares the console the error that the browser logs for each message that it withholds, as from a
 * frame that is still blank. The origin given to `postMessage` is what keeps a message safe.
 */
function mayBeAt(other: Window, origin: string): boolean {
  // A page can overwrite `origin`, and the location of a `srcdoc` frame has none.
  return !isReadable(other) || other.origin === origin || other.location.origin === origin;
}

/** The window that an iframe is in, if that is not this one. Sandboxes fake `ownerDocument`. */
function hostOf(iframe: HTMLIFrameElement): Window | undefined {
  const host = iframe.contentWindow?.parent;
  return host && host !== window && isReadable(host) ? host : undefined;
}

export function windowEndpoint(
  getWindow: () => Window | null,
  origin: string,
  problems: Problems,
  iframe?: HTMLIFrameElement,
): Endpoint {
  function open(party: Party): Channel {
    const admit = createGate(getWindow, origin, party, problems);
    /** An iframe in another document posts to that document's window, so this end listens there. */
    let host: Window | undefined;
    let leaveHost: (() => void) | undefined;
    /** If the other end posts to this very window, what it posts to its host is for others. */
    let isDirect = false;
    /** The window that the party's peers are in. */
    let known = getWindow();

    /** An iframe gets a new window each time that it is attached, and the old may have said no bye. */
    function followWindow(): void {
      const current = getWindow();
      if (current === known) return;
      known = current;
      isDirect = false;
      party.onClosed();
    }

    function offerAtHome(event: MessageEvent): void {
      if (event.source !== known) followWindow();
      const source = event.source as Window | null;
      // The last words of a page say nothing about the next one.
      if (admit(event) && !isDirect && source && !source.closed) isDirect = true;
    }

    function offerAtHost(event: MessageEvent): void {
      if (event.source !== known) followWindow();
      const data: unknown = event.data;
      // A link of 2.0.0, which writes no `to`, would take nothing from this window.
      const isDeaf = event.origin === origin && isHandshake(data) && data[1] === FORMAT && !data.to;
      if (!isDirect && !isDeaf) admit(event);
    }

    function listenAtHost(): void {
      leaveHost?.();
      host = iframe && hostOf(iframe);
      leaveHost = host && receiveAt(host, { getWindow, offer: offerAtHost });
    }

    /**
     * The iframe may have been attached to another document since. And if the new page has mistyped
     * this one's origin, only a hello from here can tell it so.
     */
    function onLoad(): void {
      followWindow();
      isDirect = false;
      listenAtHost();
      party.onUnheard();
    }

    function post(message: Message & Addressed): void {
      const other = getWindow();
      // A popup of another site may close without a bye.
      if (!other || other.closed) return;
      if (mayBeAt(other, origin)) {
        message.to = [...party.peers];
        other.postMessage(message, origin);
        // The frame expects its host, and takes this window's word only once that has its id.
        if (host && message[2] === 'hello') {
          other.postMessage(['strux', FORMAT, 'knock', message[3]], origin);
        }
      }
    }

    const leaveHome = receiveAt(window, { getWindow, offer: offerAtHome });
    listenAtHost();
    iframe?.addEventListener('load', onLoad);
    const stopFollowing = followPage(party);

    return {
      post,
      close() {
        leaveHome();
        leaveHost?.();
        iframe?.removeEventListener('load', onLoad);
        stopFollowing();
      },
    };
  }

  return { getWindow, open };
}
