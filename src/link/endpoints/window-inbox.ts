/** One listener on a window for all links. A frame's message wakes only the links to that frame. */
import { hasEnvelope } from '../format/messages.js';

export interface Recipient {
  getWindow(): Window | null;
  /** Called with messages from the recipient's window, and with those from a window that no link has. */
  offer(event: MessageEvent): void;
}

const TYPES = ['message', 'messageerror'] as const;

class Inbox {
  readonly #recipients = new Set<Recipient>();
  /** A cache, rebuilt for an unknown sender, since an iframe gets a new window when it is attached. */
  #bySender: Map<unknown, Recipient[]> | undefined;
  readonly #home: Window;

  constructor(home: Window) {
    this.#home = home;
  }

  add(recipient: Recipient): void {
    this.#recipients.add(recipient);
    this.#bySender = undefined;
    // Added at every call, since a sandbox takes an app's listeners off when it unmounts the app.
    for (const type of TYPES) this.#home.addEventListener(type, this.#listener);
  }

  remove(recipient: Recipient): void {
    this.#recipients.delete(recipient);
    this.#bySender = undefined;
    if (this.#recipients.size || !isReadable(this.#home)) return;
    for (const type of TYPES) this.#home.removeEventListener(type, this.#listener);
  }

  readonly #listener = (event: MessageEvent): void => {
    // `null` passes, since it may stand for an unreadable message, as in a `messageerror` event.
    if (event.data !== null && !hasEnvelope(event.data)) return;
    for (const recipient of this.#recipientsOf(event.source)) {
      // What one recipient delivers may end another's link.
      if (this.#recipients.has(recipient)) recipient.offer(event);
    }
  };

  #recipientsOf(sender: unknown): Recipient[] {
    if (sender && !this.#bySender?.has(sender)) this.#bySender = this.#groupBySender();
    return this.#bySender?.get(sender) ?? [...this.#recipients];
  }

  #groupBySender(): Map<unknown, Recipient[]> {
    const groups = new Map<unknown, Recipient[]>();
    for (const recipient of this.#recipients) {
      const sender = recipient.getWindow();
      if (sender) groups.set(sender, [...(groups.get(sender) ?? []), recipient]);
    }
    return groups;
  }
}

const inboxes = new WeakMap<Window, Inbox>();

/** False for a window of another origin, which has no prototype and throws for most properties. */
export function isReadable(other: Window): boolean {
  return Object.getPrototypeOf(other) !== null;
}

/** Offers `recipient` the link messages that arrive at `home`, until the returned function is called. */
export function receiveAt(home: Window, recipient: Recipient): () => void {
  const inbox = inboxes.get(home) ?? new Inbox(home);
  inboxes.set(home, inbox);
  inbox.add(recipient);
  return () => inbox.remove(recipient);
}
