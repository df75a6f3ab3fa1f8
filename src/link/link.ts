import { connect } from './connection.js';
import { endpointOf, type LinkTarget } from './endpoints/endpoint.js';
import { checkOptions, type LinkOptions } from './options.js';
import { Problems } from './problems.js';
import { Readiness } from './readiness.js';
import { addLink, removeLink, type OpenLink, type Received } from './registry/link-index.js';
import { carriedBy, carriersFor, checkOneOwner } from './registry/open-links.js';

export interface Unlink {
  /** Ends the link. Received slices stay in the store. */
  (): void;
  /**
   * Resolves once the first handshake has sent this end's state. From then on a window may publish
   * and close at once. The promise never rejects, and stays pending if no handshake comes.
   */
  readonly ready: Promise<void>;
}

/**
 * Carries state to and from an iframe, a window or a worker, which calls `link` too. A name crosses
 * if one end lists it in `send` and the other in `receive`, and is then wired like any other source.
 *
 * Either end may start first, or reload. Each handshake brings the current state, and every change
 * follows in order, in a later task. Values are structured clones, and a proxy of plain data
 * crosses as its content. A name's events and clears cross with its changes. Its requests do if both
 * ends also list it in `requests`.
 *
 * @returns A function that ends the link, with a `ready` promise on it.
 * @throws {TypeError} If the target or an option is malformed, a window or iframe has no exact
 * `origin`, a name is in both lists, or one in `requests` is in neither. Nothing then applies.
 * @example
 * // In the shell
 * link(iframe, { origin: 'https://pay.example', send: ['Cart'], receive: ['Payment'] });
 * // In the frame
 * link(window.parent, { origin: 'https://shop.example', send: ['Payment'], receive: ['Cart'] });
 */
export function link(target: LinkTarget, options: LinkOptions): Unlink {
  const names = checkOptions(options);
  const { origin, signal } = options;
  const endpoint = endpointOf(target, origin);
  const received = new Map<string, Received>();
  const { getWindow } = endpoint;
  const entry: OpenLink = { ...names, target, origin, getWindow, received, review };
  checkOneOwner(entry);

  const problems = new Problems();
  const readiness = new Readiness();
  let disconnect: (() => void) | undefined;
  let carried: string | undefined;

  function review(): void {
    const lists = carriedBy(entry);
    const before = carried;
    carried = JSON.stringify(lists);
    if (carried === before) return;
    disconnect?.();
    disconnect = connect(endpoint, lists, { entry, problems, readiness });
  }

  function unlink(): void {
    if (!removeLink(entry)) return;
    signal?.removeEventListener('abort', unlink);
    disconnect?.();
    for (const carrier of carriersFor(entry)) carrier.review();
  }

  if (!signal?.aborted) {
    signal?.addEventListener('abort', unlink);
    const carriers = carriersFor(entry);
    addLink(entry);
    try {
      for (const carrier of carriers) carrier.review();
      review();
    } catch (error) {
      // `link` is about to throw, so its caller gets no `unlink` to call.
      unlink();
      throw error;
    }
  }
  return Object.assign(unlink, { ready: readiness.promise });
}
