/**
 * Routes one connection's request messages: to a `Line` for each link that this end asks, and to the
 * `Desk` for requests that come in. Both have ids apart from the connection's, so that requests
 * outlast a handshake that only fetches the state again.
 */
import type { DeskInfo, Message } from '../format/messages.js';
import type { Context } from '../context.js';
import { Desk } from './desk.js';
import { Line } from './line.js';

export class RequestRouter {
  readonly #context: Context;
  readonly #lines = new Map<string, Line>();
  desk: Desk;

  constructor(context: Context) {
    this.#context = context;
    this.desk = new Desk(context);
  }

  /** The ids of this end's desk and lines. A bye lists them, so that the other end stops waiting. */
  get ids(): string[] {
    const lines = [...this.#lines.keys()];
    return this.#context.names.answers.length ? [this.desk.id, ...lines] : lines;
  }

  /** Opens a line to a desk at the other end, if that desk takes requests that this end sends. */
  meet({ id, answers }: DeskInfo): void {
    const shared = answers.filter(([name]) => this.#context.names.asks.includes(name));
    const earlier = [...this.#lines.values()];
    if (!shared.length || earlier.some(({ deskId }) => deskId === id)) return;
    const line = new Line({ id, answers: shared }, this.#context);
    this.#lines.set(line.id, line);
    for (const other of earlier) {
      // Only one link at the other end answers for a name, so an earlier one must have left.
      if (shared.some(([name]) => other.keysByName.has(name))) this.#close(other);
    }
    line.offerWaiting();
  }

  onBye(ids: readonly string[]): void {
    for (const line of this.#lines.values()) if (ids.includes(line.deskId)) this.#close(line);
    this.desk.onBye(ids);
  }

  take(message: Message, hasLeft: boolean): void {
    switch (message[2]) {
      case 'request':
        return this.desk.onRequest(message, hasLeft);
      case 'reply':
        return this.#lines.get(message[3])?.onReply(message[4], message[5]);
      case 'failure':
        return this.#lines.get(message[3])?.onFailure(message[4], message[5]);
      case 'claim':
        // Ignore the claim of a page that has left, since another end may still answer the request.
        return hasLeft ? undefined : this.#lines.get(message[3])?.onClaim(message[4]);
      case 'decline':
        return this.#lines.get(message[3])?.onDecline(message[4]);
      case 'grant':
        return this.desk.find(message[3], message[4])?.grant();
      case 'withdraw':
        return this.desk.find(message[3], message[4])?.drop();
    }
  }

  /** Fails a request whose payload or reply was unreadable. `message` is what its notice announced. */
  onUnreadable(message: Message): void {
    if (message[2] === 'request') this.desk.onUnreadable(message);
    else if (message[2] === 'reply') this.#lines.get(message[3])?.onUnreadableReply(message[4]);
  }

  /** Ends every request that is under way, in both directions. A later handshake starts afresh. */
  reset(): void {
    for (const line of this.#lines.values()) this.#close(line);
    this.desk.close();
    this.desk = new Desk(this.#context);
  }

  #close(line: Line): void {
    this.#lines.delete(line.id);
    line.close();
  }
}
