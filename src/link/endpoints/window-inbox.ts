/** One listener on a window for all links. A frame's message wakes only the links to that frame. */
import { addToGroup } from '../../core/util/collections.js';
import { hasEnvelope } from '../format/messages.js';

interface Recipient {
  getWindow(): Window | null;
  /** Called with messages from the recipient's window, and with those from a window that no link has. */
  onMessage(event: MessageEvent): void;
}

const TYPES = ['message', 'messageerror'] as const;

class Inbox {
  readonly #recipients = new Set<Recipient>();
  /** A cache, rebuilt for an unknown sender, since an iframe gets a new window when it is attached. */
  #bySender: Map<unknown, Set<Recipient>> | undefined;
  readonly #window: Window;

  constructor(ownWindow: Window) {
    this.#window = ownWindow;
  }

  add(recipient: Recipient): void {
    this.#recipients.add(recipient);
    this.#bySender = undefined;
    // Added at every call, since a sandbox takes an app's listeners off when it unmounts the app.
    for (const type of TYPES) this.#window.addEventListener(type, this.#listener);
  }

  remove(recipient: Recipient): void {
    this.#recipients.delete(recipient);
    this.#bySender = undefined;
    if (this.#recipients.size || !isReadable(this.#window)) return;
    for (const type of TYPES) this.#window.removeEventListener(type, this.#listener);
  }

  readonly #listener = (event: MessageEvent): void => {
    // `null` passes, since it may stand for an unreadable message, as in a `messageerror` event.
    if (event.data !== null && !hasEnvelope(event.data)) return;
    for (const recipient of this.#recipientsOf(event.source)) {
      // What one recipient delivers may end another's link.
      if (this.#recipients.has(recipient)) recipient.onMessage(event);
    }
  };

  #recipientsOf(sender: unknown): Iterable<Recipient> {
    if (sender && !this.#bySender?.has(sender)) {
      this.#bySender = new Map();
      for (const recipient of this.#recipients) {
        const other = recipient.getWindow();
        if (other) addToGroup(this.#bySender, other, recipient);
      }
    }
    return this.#bySender?.get(sender) ?? [...this.#recipients];
  }
}

const inboxes = new WeakMap<Window, Inbox>();

/** False for a window of another origin, which has no prototype and throws for most properties. */
export function isReadable(other: Window): boolean {
  return Object.getPrototypeOf(other) !== null;
}

/** Hands `recipient` the link messages that arrive at a window, until the returned function is called. */
export function receiveAt(ownWindow: Window, recipient: Recipient): () => void {
  const inbox = inboxes.get(ownWindow) ?? new Inbox(ownWindow);
  inboxes.set(ownWindow, inbox);
  inbox.add(recipient);
  return () => inbox.remove(recipient);
}
