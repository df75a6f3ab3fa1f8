/** One connection of a link: runs the handshake, and hands each incoming message to its part. */
import { runtime } from '../core/runtime.js';
import type { Context } from './context.js';
import type { Endpoint } from './endpoints/channel.js';
import { feed } from './feed.js';
import { createId, FORMAT, isDeskInfo, isMessage, isStrings, noticed } from './format/messages.js';
import type { Message } from './format/messages.js';
import type { Problems } from './problems.js';
import type { Readiness } from './readiness.js';
import type { NameLists, OpenLink } from './registry/link-index.js';
import { hasArrived } from './registry/open-links.js';
import { RequestRouter } from './requests/router.js';
import { createLosses } from './state/losses.js';
import { createReceiver } from './state/receiver.js';
import { createSender } from './state/sender.js';

/** What a link keeps from one connection to the next. */
interface LinkState {
  readonly entry: OpenLink;
  readonly problems: Problems;
  readonly readiness: Readiness;
}

/** Starts carrying the listed names, and returns a function that ends the connection. */
export function connect(
  endpoint: Endpoint,
  names: NameLists,
  { entry, problems, readiness }: LinkState,
): () => void {
  const { send, receive, asks, answers } = names;
  const { received } = entry;
  const peers = new Set<string>();
  let isOpen = true;
  let id = createId();
  /** The id before the latest hello. Messages that are under way still have this address. */
  let formerId = id;
  /** The next incoming message without its value, if a notice has announced that message. */
  let expected: Message | undefined;

  const channel = endpoint.open({
    peers,
    hasId: (other) => other === id || other === formerId,
    onMessage(data, hasLeft) {
      expected = undefined;
      if (data[1] !== FORMAT) {
        // The welcome lets an end that started later report the mismatch too.
        if (data[2] === 'hello') introduce('welcome');
        problems.otherFormat(data[1]);
      } else if (isMessage(data)) {
        // An unreadable message from a page that has left cannot be traced to this link. So a value
        // that is still due when another type of message arrives is taken as lost.
        if (hasLeft && data[2] !== 'value') receiver.skipValues(Infinity);
        take(data, hasLeft);
      }
    },
    onUnreadable() {
      if (failExpected()) return;
      if (receive.length && !receiver.skipValues(1)) startOver();
    },
    onNull() {
      if (!failExpected() && !receiver.skipValues(1)) losses.onNull();
    },
    onUnheard: () => introduce('hello'),
    onClosed() {
      for (const peer of peers) {
        dismiss(peer);
        readiness.onBye(peer);
      }
      requests.reset();
    },
    onPageHide: () => sayBye(id, requests.ids),
    onPageRestore() {
      requests.reset();
      startOver();
    },
  });
  const { post } = channel;
  const isLinked = (name: string): boolean => sender.isServing(name) || hasArrived(entry, name);
  const context: Context = { names, post, problems, received, isLinked };
  const sender = createSender(context);
  const losses = createLosses(received, () => post(['strux', FORMAT, 'doubt', id]), askForState);
  const receiver = createReceiver(context, losses);
  const requests = new RequestRouter(context);

  function introduce(type: 'hello' | 'welcome'): void {
    const desk = requests.desk.info;
    post(desk ? ['strux', FORMAT, type, id, receive, desk] : ['strux', FORMAT, type, id, receive]);
  }

  /** @param ended The ids of the request desk and the request lines that close with this bye. */
  function sayBye(from: string, ended: readonly string[] = []): void {
    post(ended.length ? ['strux', FORMAT, 'bye', from, ended] : ['strux', FORMAT, 'bye', from]);
  }

  /** Reports or fails the unreadable message that a notice announced. False without a notice. */
  function failExpected(): boolean {
    const lost = expected;
    if (!lost) return false;
    expected = undefined;
    if (lost[2] !== 'event') requests.onUnreadable(lost);
    else if (received.has(lost[3])) problems.unreadablePayload(lost[3], lost[4]);
    return true;
  }

  /** Says hello under a new id, since the other end sends its whole state only once for each id. */
  function helloAnew(): void {
    formerId = id;
    id = createId();
    introduce('hello');
  }

  /** Fetches the state again after messages were missed. Changes are ignored meanwhile. */
  function startOver(): void {
    sayBye(id);
    received.clear();
    helloAnew();
  }

  /**
   * Fetches the state again when a message may have been missed, and goes on taking changes. The bye
   * comes last, so that no change falls between the old id and the new one.
   */
  function askForState(): void {
    helloAnew();
    sayBye(formerId);
  }

  function meet(peer: string, wanted: readonly string[], isWelcome: boolean): void {
    const isNew = !peers.has(peer);
    peers.add(peer);
    // The welcome goes first, so that handlers at the other end can already reply to the state.
    if (!isWelcome) introduce('welcome');
    if (isNew) losses.onNewPeer();
    sender.serve(
      peer,
      send.filter((name) => wanted.includes(name)),
    );
    if (readiness.onServed(peer, isWelcome, entry.send.every(sender.isServing))) introduce('hello');
  }

  function dismiss(peer: string): void {
    peers.delete(peer);
    sender.dismiss(peer);
  }

  function take(message: Message, hasLeft: boolean): void {
    switch (message[2]) {
      case 'change':
        return receiver.change(message[3], message[4], message[5]);
      case 'state':
        return receiver.state(message[3], message[4]);
      case 'value':
        return receiver.value(message[3], message[4], message[5]);
      case 'forget':
        return receiver.forget(message[3], message[4]);
      case 'event':
        return receiver.event(message[3], message[4], message[5], message[6]);
      case 'notice':
        expected = noticed(message[3], message[4]);
        return;
      case 'doubt':
        return sender.startCounting();
      case 'count':
        return losses.onCount(message[3], message[4]);
      case 'hello':
      case 'welcome':
        // The page that said hello has left. The window's next page must not get what it asked for.
        if (hasLeft) return;
        meet(message[3], message[4], message[2] === 'welcome');
        // Waiting requests follow the state, which their answerers may need.
        if (isOpen && isDeskInfo(message[5])) requests.meet(message[5]);
        return;
      case 'bye':
        dismiss(message[3]);
        if (isStrings(message[4])) requests.onBye(message[4]);
        if (readiness.onBye(message[3])) introduce('hello');
        return;
      default:
        requests.take(message, hasLeft);
    }
  }

  function endRequests(): void {
    const { ids } = requests;
    requests.reset();
    if (ids.length) sayBye(id, ids);
  }

  try {
    introduce('hello');
  } catch (error) {
    channel.close();
    throw error;
  }
  const stopSending = send.length ? feed(send, sender.listener) : undefined;

  return () => {
    isOpen = false;
    channel.close();
    received.clear();
    sayBye(id);
    // Queued, since a handler may end the link before its reply and its changes have been posted.
    if (stopSending) runtime.enqueue(stopSending);
    if (asks.length || answers.length) runtime.enqueue(endRequests);
  };
}
