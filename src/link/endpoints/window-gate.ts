/** Decides which of the messages that arrive at a window come from a link's other end. */
import { FORMAT, hasEnvelope, type Addressed, type Enveloped } from '../format/messages.js';
import type { Problems } from '../problems.js';
import { isLinkedAt } from '../registry/open-links.js';
import type { Party } from './channel.js';

/** Passes a message event to the connection if it comes from the other end. True if it does. */
export type Gate = (event: MessageEvent) => boolean;

export function isHandshake(data: unknown): data is Enveloped & Addressed {
  return hasEnvelope(data) && (data[2] === 'hello' || data[2] === 'welcome');
}

export function createGate(
  getWindow: () => Window | null,
  origin: string,
  party: Party,
  problems: Problems,
): Gate {
  /**
   * The last window, such as a sandbox's, that proved to post for the other end. An unreadable message
   * carries no proof, so it is accepted only from the target or from this window.
   */
  let deputy: unknown;

  /**
   * Whether a message lists this end's id, which was posted only to the right window and origin. A
   * leaving page needs this proof, as its `source` is missing or closed. So does a sandbox's own
   * window.
   */
  function isProven({ to }: Enveloped & Addressed): boolean {
    return Array.isArray(to) && to.some((id) => party.goesBy(id));
  }

  function admitMessage(data: Enveloped, source: Window | null, isFromTarget: boolean): boolean {
    if (isFromTarget || isProven(data)) {
      if (!isFromTarget) deputy = source;
      party.onMessage(data, !source || source.closed);
      return true;
    }
    if (data[1] !== FORMAT) return false;
    // A bye and a knock need no proof. A bye ends only the connection whose id it names, and the answer
    // to a knock goes to the target, whoever knocked.
    if (data[2] === 'bye' && (!source || source.closed)) party.onMessage(data, false);
    else if (data[2] === 'knock') party.onUnheard();
    return false;
  }

  return (event) => {
    const data: unknown = event.data;
    const source = event.source as Window | null;
    const isFromTarget = source !== null && source === getWindow();
    if (event.origin !== origin) {
      if (isFromTarget && isHandshake(data) && !isLinkedAt(source, event.origin)) {
        problems.otherOrigin(origin, event.origin);
      }
      return false;
    }
    if (hasEnvelope(data)) return admitMessage(data, source, isFromTarget);
    if (!isFromTarget && !(source && source === deputy)) return false;
    if (event.type === 'messageerror') party.onUnreadable();
    else party.onNull();
    return true;
  };
}
