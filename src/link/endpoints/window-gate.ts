/** Decides which of the messages that arrive at a window come from a link's other end. */
import { FORMAT, hasEnvelope, type Addressed, type Enveloped } from '../format/messages.js';
import { warnOfOtherOrigin } from '../problems.js';
import { isLinkedAt } from '../registry/open-links.js';
import type { Connection } from './channel.js';

export function isHandshake(data: unknown): data is Enveloped & Addressed {
  return hasEnvelope(data) && (data[2] === 'hello' || data[2] === 'welcome');
}

/** Makes a function that passes on a message event from the other end, and says whether it did. */
export function createGate(
  getWindow: () => Window | null,
  origin: string,
  connection: Connection,
): (event: MessageEvent) => boolean {
  /**
   * The last window, such as a sandbox's, that proved to post for the other end. An unreadable message
   * carries no proof, so it is accepted only from the target or from this window.
   */
  let provenSource: unknown;

  /**
   * Whether a message lists this end's id, which was posted only to the right window and origin. A
   * sandbox needs this proof, and so does a leaving page, whose `source` is missing or closed.
   */
  function isProven({ to }: Enveloped & Addressed): boolean {
    return Array.isArray(to) && to.some((id) => connection.hasId(id));
  }

  function admitMessage(data: Enveloped, source: Window | null, isFromTarget: boolean): boolean {
    if (isFromTarget || isProven(data)) {
      if (!isFromTarget) provenSource = source;
      connection.onMessage(data, !source || source.closed);
      return true;
    }
    if (data[1] !== FORMAT) return false;
    // A bye and a knock need no proof. A bye ends only the connection whose id it names, and the answer
    // to a knock goes to the target, whoever knocked.
    if (data[2] === 'bye' && (!source || source.closed)) connection.onMessage(data, false);
    else if (data[2] === 'knock') connection.onUnheard();
    return false;
  }

  return (event) => {
    const data: unknown = event.data;
    const source = event.source as Window | null;
    const isFromTarget = source !== null && source === getWindow();
    if (event.origin !== origin) {
      if (isFromTarget && isHandshake(data) && !isLinkedAt(source, event.origin)) {
        warnOfOtherOrigin(origin, event.origin);
      }
      return false;
    }
    if (hasEnvelope(data)) return admitMessage(data, source, isFromTarget);
    if (!isFromTarget && !(source && source === provenSource)) return false;
    if (event.type === 'messageerror') connection.onUnreadable();
    else connection.onNull();
    return true;
  };
}
