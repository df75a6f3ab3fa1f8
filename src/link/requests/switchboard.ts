/**
 * Routes one connection's request messages: to a `Line` for each link that this end asks, and to the
 * `Answerer` for requests that come in. Both have ids apart from the connection's, so that requests
 * outlast a handshake that only fetches the state again.
 */
import type { Desk, Message } from '../format/messages.js';
import type { RequestNames } from '../registry/link-index.js';
import { Answerer } from './answerer.js';
import { Line, type LineContext } from './line.js';

export class Switchboard {
  readonly #names: RequestNames;
  readonly #context: LineContext;
  readonly #lines = new Map<string, Line>();
  #answerer: Answerer;

  constructor(names: RequestNames, context: LineContext) {
    this.#names = names;
    this.#context = context;
    this.#answerer = new Answerer(names.answers, context.post, context.problems);
  }

  get desk(): Desk | undefined {
    return this.#answerer.desk;
  }

  /** The ids of this end's answerer and lines. A bye lists them, so that the other end stops waiting. */
  get ids(): string[] {
    const lines = [...this.#lines.keys()];
    return this.#names.answers.length ? [this.#answerer.id, ...lines] : lines;
  }

  meet({ id, answers }: Desk): void {
    const shared = answers.filter(([name]) => this.#names.asks.includes(name));
    if (!shared.length || [...this.#lines.values()].some(({ deskId }) => deskId === id)) return;
    const line = new Line({ id, answers: shared }, this.#context);
    // Only one link at the other end answers for a name, so an earlier one must have left.
    const former = [...this.#lines.values()].filter(({ keysByName }) =>
      shared.some(([name]) => keysByName.has(name)),
    );
    this.#lines.set(line.id, line);
    for (const other of former) this.#hangUp(other);
    line.offerWaiting();
  }

  onBye(ids: readonly string[]): void {
    for (const line of this.#lines.values()) if (ids.includes(line.deskId)) this.#hangUp(line);
    this.#answerer.onBye(ids);
  }

  take(message: Message, hasLeft: boolean): void {
    switch (message[2]) {
      case 'request':
        return this.#answerer.onRequest(message, hasLeft);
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
        return this.#answerer.onGrant(message[3], message[4]);
      case 'withdraw':
        return this.#answerer.onWithdraw(message[3], message[4]);
    }
  }

  /** Fails a request whose payload or reply was unreadable. `message` is what its notice announced. */
  lose(message: Message): void {
    if (message[2] === 'request') this.#answerer.onUnreadable(message);
    else if (message[2] === 'reply') this.#lines.get(message[3])?.onUnreadableReply(message[4]);
  }

  /** Ends every request that is under way, in both directions. A later handshake starts afresh. */
  reset(): void {
    for (const line of this.#lines.values()) this.#hangUp(line);
    this.#answerer.close();
    this.#answerer = new Answerer(this.#names.answers, this.#context.post, this.#context.problems);
  }

  #hangUp(line: Line): void {
    this.#lines.delete(line.id);
    line.close();
  }
}
