/** The endpoint for a window or an iframe element: where it posts, and where it listens. */
import type { Channel, Endpoint, Party } from './channel.js';
import { FORMAT, type Addressed, type Message } from './messages.js';
import { followPage } from './page-life.js';
import type { Problems } from './problems.js';
import { createGate } from './window-gate.js';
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

    function listenAtHost(): void {
      leaveHost?.();
      host = iframe && hostOf(iframe);
      leaveHost =
        host && receiveAt(host, { getWindow, offer: (event) => isDirect || admit(event) });
    }

    /** The iframe may have been attached to another document since. */
    function onLoad(): void {
      if (!host && !hostOf(iframe!)) return;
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
      } else if (
        message[2] === 'hello' &&
        other !== window &&
        other.location.href !== 'about:blank'
      ) {
        // No handshake will come from a page that has already said its hello.
        problems.otherOrigin(origin, other.origin);
      }
    }

    const leaveHome = receiveAt(window, {
      getWindow,
      offer(event) {
        if (admit(event)) isDirect = true;
      },
    });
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
