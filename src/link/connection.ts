/** One link's life: the handshake, and which half gets which message. */
import type { LinkedNames } from '../core/protocol.js';
import { listen } from '../core/listen.js';
import { runtime } from '../core/runtime.js';
import type { Endpoint } from './endpoint.js';
import { createId, FORMAT, hasEnvelope, isMessage, type Message } from './messages.js';
import type { Received } from './open-links.js';
import type { Problems } from './problems.js';
import { createReceiver } from './receiver.js';
import { createSender } from './sender.js';

/**
 * Starts carrying names, and returns a function that ends it.
 *
 * @param received Is kept up to date with the slices that arrive, and emptied at the end.
 * @param hasArrived Whether a name has come from the other end, which may then hear it as a cause.
 */
export function connect(
  { post, inbox, start, isFromOtherEnd }: Endpoint,
  { send, receive }: LinkedNames,
  received: Map<string, Received>,
  problems: Problems,
  hasArrived: (name: string) => boolean,
): () => void {
  const sender = createSender(post, problems, hasArrived);
  const receiver = createReceiver(received, problems, (name) => receive.includes(name));
  let id = createId();

  function introduce(type: 'hello' | 'welcome'): void {
    post(['strux', FORMAT, type, id, receive]);
  }

  function sayBye(): void {
    post(['strux', FORMAT, 'bye', id]);
  }

  /** After messages were missed, only a new id gets the whole state again. */
  function startOver(): void {
    sayBye();
    received.clear();
    id = createId();
    introduce('hello');
  }

  function take(message: Message): void {
    switch (message[2]) {
      case 'change':
        return receiver.change(message[3], message[4], message[5]);
      case 'state':
        return receiver.state(message[3], message[4]);
      case 'value':
        return receiver.value(message[3], message[4], message[5]);
      case 'forget':
        return receiver.forget(message[3]);
      case 'bye':
        return sender.dismiss(message[3]);
      default:
        // The welcome goes first, so that the other end can already answer what the state causes.
        if (message[2] === 'hello') introduce('welcome');
        sender.serve(
          message[3],
          send.filter((name) => message[4].includes(name)),
        );
    }
  }

  const listeners = Object.entries({
    message(event: MessageEvent) {
      if (!isFromOtherEnd(event)) return;
      const data: unknown = event.data;
      if (!hasEnvelope(data)) return;
      if (data[1] !== FORMAT) {
        // The answer lets an end that started later report the mismatch too.
        if (data[2] === 'hello') introduce('welcome');
        problems.otherFormat(data[1]);
      } else if (isMessage(data)) {
        take(data);
      }
    },
    messageerror(event: MessageEvent) {
      if (receive.length && isFromOtherEnd(event) && !receiver.skipValue()) startOver();
    },
    // Only windows have these two. A page in the back-forward cache misses what is posted to it.
    pagehide: sayBye,
    pageshow(event: PageTransitionEvent) {
      if (event.persisted) startOver();
    },
  }) as Array<[type: string, listener: (event: Event) => void]>;

  for (const [type, listener] of listeners) inbox.addEventListener(type, listener);
  const stopSending = send.length ? listen(sender.listener) : undefined;
  start?.();
  introduce('hello');

  return () => {
    for (const [type, listener] of listeners) inbox.removeEventListener(type, listener);
    received.clear();
    sayBye();
    // Inside a handler, changes that were published before this call are still in the queue.
    if (stopSending) runtime.enqueue(stopSending);
  };
}
