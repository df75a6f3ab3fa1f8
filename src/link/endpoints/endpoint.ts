/** Checks the target and the origin that `link` was given, and makes the endpoint for that target. */
import { isFunction, reject } from '../../core/util/checks.js';
import { hasEnvelope } from '../format/messages.js';
import { followPage, type Endpoint, type Messenger } from './channel.js';
import { windowEndpoint } from './window-endpoint.js';

/**
 * An iframe element, a window, a worker, a `MessagePort`, or `self` in a worker. The type describes
 * them by shape, since a worker's project has no DOM types.
 */
export type LinkTarget = { readonly contentWindow: Messenger | null } | Messenger;

function isExactOrigin(text: string): boolean {
  try {
    // `URL.origin` is "null" for the schemes of extensions and app shells.
    const { protocol, host } = new URL(text);
    return host !== '' && text === `${protocol}//${host}` && !text.includes('*');
  } catch {
    return false;
  }
}

function checkOrigin(origin: unknown): string {
  return typeof origin === 'string' && isExactOrigin(origin)
    ? origin
    : reject(
        "link's origin",
        'the exact origin of the window or iframe, such as "https://pay.example", with no path, trailing slash, default port or wildcard',
        origin,
      );
}

function isMessenger(target: Record<string, unknown>): boolean {
  return (
    isFunction(target.postMessage) &&
    isFunction(target.addEventListener) &&
    (isFunction(target.start) || isFunction(target.terminate) || target.self === target)
  );
}

/**
 * The endpoint for a worker, a worker's `self` or a port. Only the other end can post to those, so no
 * message needs a check of its sender.
 *
 * @param port The same object as `messenger`, if that is a port.
 */
function messengerEndpoint(messenger: Messenger, port: MessagePort | undefined): Endpoint {
  return {
    open(connection) {
      const listeners = Object.entries({
        message(event: Event) {
          const data: unknown = (event as MessageEvent).data;
          if (hasEnvelope(data)) connection.onMessage(data, false);
          else if (data === null) connection.onNull();
        },
        messageerror: () => connection.onUnreadable(),
        // Node fires `close` at a port. Browsers do not yet, so there only a bye ends the connection.
        close: () => connection.onClosed(),
      });
      for (const [type, listener] of listeners) messenger.addEventListener(type, listener);
      // A worker sleeps and ends with its page. A port's other end lives on, and has to be told.
      const stopFollowing = port && followPage(connection);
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

/** Recognises a target by its shape, since `instanceof` fails across realms and in sandboxes. */
export function endpointOf(target: LinkTarget, origin: unknown): Endpoint {
  const shape: Record<string, unknown> = Object(target);
  // Test for a window first: one of another origin throws for most other properties.
  if (shape.window === shape) {
    return windowEndpoint(() => target as Window, checkOrigin(origin));
  }
  if (shape.localName === 'iframe') {
    const iframe = target as HTMLIFrameElement;
    return windowEndpoint(() => iframe.contentWindow, checkOrigin(origin), iframe);
  }
  if (!isMessenger(shape)) {
    reject(
      "link's target",
      "an iframe element, a window, a worker, a MessagePort or a worker's self",
      target,
    );
  }
  if (origin !== undefined) {
    reject("link's origin", 'left out for a worker or a port, which has none to check', origin);
  }
  // On a worker's self, `start` would be the script's own function.
  const isPort = shape.self !== shape && isFunction(shape.start);
  return messengerEndpoint(target as Messenger, isPort ? (target as MessagePort) : undefined);
}
