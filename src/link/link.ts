import { connect } from './connection.js';
import { endpointOf, type LinkTarget } from './endpoint.js';
import {
  carriedBy,
  checkOneOwner,
  hasArrived,
  openLinks,
  reviewAll,
  type OpenLink,
  type Received,
} from './open-links.js';
import { checkOptions, type LinkOptions } from './options.js';
import { createProblems } from './problems.js';

/**
 * Carries state to and from an iframe, a window or a worker, which calls `link` too. A name crosses
 * if one end lists it in `send` and the other in `receive`, and is then wired like any other source.
 *
 * Either end may start first, or reload. Each handshake brings the current state, and every change
 * follows in order, in a later task. Values are structured clones.
 *
 * @returns A function that ends the link. Received slices stay in the store.
 * @throws {TypeError} If the target or an option is malformed, a window or iframe has no exact
 * `origin`, or a name is in both lists. Nothing then applies.
 * @example
 * // In the shell
 * link(iframe, { origin: 'https://pay.example', send: ['Cart'], receive: ['Payment'] });
 * // In the frame
 * link(window.parent, { origin: 'https://shop.example', send: ['Payment'], receive: ['Cart'] });
 */
export function link(target: LinkTarget, options: LinkOptions): () => void {
  const names = checkOptions(options);
  const { origin, signal } = options;
  const endpoint = endpointOf(target, origin);
  const received = new Map<string, Received>();
  const { getWindow } = endpoint;
  const entry: OpenLink = { ...names, target, origin, getWindow, received, review };
  checkOneOwner(entry);

  const problems = createProblems();
  let disconnect: (() => void) | undefined;
  let carried: string | undefined;

  function review(): void {
    const send = carriedBy(entry, 'send');
    const receive = carriedBy(entry, 'receive');
    const before = carried;
    carried = JSON.stringify([send, receive]);
    if (carried === before) return;
    disconnect?.();
    disconnect = connect(endpoint, { send, receive }, received, problems, (name) =>
      hasArrived(entry, name),
    );
  }

  function unlink(): void {
    if (!openLinks().delete(entry)) return;
    signal?.removeEventListener('abort', unlink);
    disconnect?.();
    reviewAll();
  }

  if (!signal?.aborted) {
    signal?.addEventListener('abort', unlink);
    openLinks().add(entry);
    reviewAll();
  }
  return unlink;
}
