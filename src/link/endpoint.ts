/** Gives the five kinds of target one shape, and keeps windows to their origin. */
import { isFunction, reject } from '../core/checks.js';
import type { Post } from './messages.js';

/** Any target but an iframe element. */
interface Messenger {
  postMessage(message: unknown): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
  removeEventListener(type: string, listener: (event: Event) => void): void;
}

/**
 * An iframe element, a window, a worker, a `MessagePort`, or `self` in a worker. They are given by
 * shape, since a worker's project has no DOM types.
 */
export type LinkTarget = { readonly contentWindow: Messenger | null } | Messenger;

export interface Endpoint {
  readonly post: Post;
  /** Where the other end's messages arrive, perhaps among those of others. */
  readonly inbox: Omit<Messenger, 'postMessage'>;
  /** A port holds its messages back until this is called. */
  readonly start?: (() => void) | undefined;
  readonly isFromOtherEnd: (event: MessageEvent) => boolean;
  /** The window that an iframe element or a window stands for at the moment. */
  readonly getWindow?: (() => unknown) | undefined;
}

function isExactOrigin(text: string): boolean {
  try {
    // `URL.origin` is "null" for the schemes of extensions and app shells.
    const { protocol, host } = new URL(text);
    return host !== '' && text === `${protocol}//${host}` && !text.includes('*');
  } catch {
    return false;
  }
}

/**
 * Spares the console the error that the browser logs for each message that it withholds, as from a
 * frame that is still blank. The origin given to `postMessage` is what keeps a message safe.
 */
function mayBeAt(other: Window, origin: string): boolean {
  // A window of another origin has no prototype, and does not tell where it is. A page can
  // overwrite `origin`, and the location of a `srcdoc` frame has none.
  return !Object.getPrototypeOf(other) || [other.origin, other.location.origin].includes(origin);
}

function windowEndpoint(getWindow: () => Window | null, origin: unknown): Endpoint {
  if (typeof origin !== 'string' || !isExactOrigin(origin)) {
    reject(
      "link's origin",
      'the exact origin of the window or iframe, such as "https://pay.example", with no path, trailing slash, default port or wildcard',
      origin,
    );
  }
  return {
    inbox: window,
    getWindow,
    post(message) {
      const other = getWindow();
      if (other && mayBeAt(other, origin)) other.postMessage(message, origin);
    },
    isFromOtherEnd: (event) =>
      event.origin === origin &&
      // A page's last message arrives without a source. It can only end what its id began.
      (event.source ? event.source === getWindow() : event.data?.[2] === 'bye'),
  };
}

function isMessenger(target: Record<string, unknown>): boolean {
  return (
    isFunction(target.postMessage) &&
    isFunction(target.addEventListener) &&
    (isFunction(target.start) || isFunction(target.terminate) || target.self === target)
  );
}

/** Tells targets by their shape, since `instanceof` fails across realms and in sandboxes. */
export function endpointOf(target: LinkTarget, origin: unknown): Endpoint {
  const shape: Record<string, unknown> = Object(target);
  // This comes first, because a window of another origin throws for most other properties.
  if (shape.window === shape) return windowEndpoint(() => target as Window, origin);
  if (shape.localName === 'iframe') {
    return windowEndpoint(() => (target as HTMLIFrameElement).contentWindow, origin);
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
  const messenger = target as Messenger;
  return {
    inbox: messenger,
    // On a worker's self, `start` would be the script's own function.
    start: shape.self === shape ? undefined : () => (target as Partial<MessagePort>).start?.(),
    post: (message) => messenger.postMessage(message),
    isFromOtherEnd: () => true,
  };
}
