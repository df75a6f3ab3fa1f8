/** The endpoint for a worker, a worker's `self` or a port. Nobody else can post to one of those. */
import { hasEnvelope } from '../format/messages.js';
import type { Endpoint, Messenger } from './channel.js';
import { followPage } from './page-life.js';

/** @param port The messenger again, if it is a port. */
export function messengerEndpoint(messenger: Messenger, port: MessagePort | undefined): Endpoint {
  return {
    open(party) {
      const listeners = Object.entries({
        message(event: Event) {
          const data: unknown = (event as MessageEvent).data;
          if (hasEnvelope(data)) party.onMessage(data, false);
          else if (data === null) party.onNull();
        },
        messageerror: () => party.onUnreadable(),
        // Node fires this at a port. Browsers do not yet, so there the page's bye has to do.
        close: () => party.onClosed(),
      });
      for (const [type, listener] of listeners) messenger.addEventListener(type, listener);
      // A worker sleeps and ends with its page, but a port's other end lives on.
      const stopFollowing = port && followPage(party);
      port?.start();
      return {
        post: (message) => messenger.postMessage(message),
        close() {
          for (const [type, listener] of listeners) messenger.removeEventListener(type, listener);
          stopFollowing?.();
        },
      };
    },
  };
}
