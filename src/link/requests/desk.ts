/**
 * A desk is the answering side of a link: it delivers the other end's requests to this page's
 * observers. Requests arrive on lines, one for each asking link, and may run only once granted.
 */
import { runtime } from '../../core/runtime.js';
import type { Context } from '../context.js';
import { createId, FORMAT, type DeskInfo, type RequestMessage } from '../format/messages.js';
import { continueChain } from '../format/route.js';
import { UNREADABLE } from '../problems.js';
import { IncomingRequest, type Asker } from './incoming-request.js';

/** The keys of `name` that an observer here has a rule to answer. */
function answeredKeys(name: string): string[] {
  const keys = new Set<string>();
  for (const record of runtime.members.values()) {
    for (const { answers, key } of record.rulesFor(name)) if (answers) keys.add(key);
  }
  return [...keys];
}

export class Desk {
  readonly id = createId();
  readonly #context: Context;
  readonly #askersByLine = new Map<string, Asker>();
  /** The lines that the latest bye closed. A page that is leaving may still send requests on them. */
  #ended: readonly string[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  /** What this end's hello says about the requests that it takes. `undefined` if it takes none. */
  get info(): DeskInfo | undefined {
    const { answers } = this.#context.names;
    if (!answers.length) return undefined;
    return { id: this.id, answers: answers.map((name) => [name, answeredKeys(name)]) };
  }

  onRequest(message: RequestMessage, hasLeft: boolean): void {
    if (!this.#accepts(message)) return;
    const { 4: line, 5: id, 6: name, 7: key, 8: payload, 9: details } = message;
    const isGone = hasLeft || this.#ended.includes(line);
    const asker = isGone ? this.#createAsker(line, true) : this.#askerOn(line, name);
    if (asker.requests.has(id)) return;
    continueChain(details, () => {
      const request = new IncomingRequest(message, asker, this);
      if (id === 0 || (isGone && request.needsGrant)) request.status = 'dropped';
      else asker.requests.set(id, request);
      // A new request must not overtake older ones, whose grants are still to come.
      if (asker.claims.size) request.decline();
      if (details?.late) runtime.offer(request);
      else runtime.send(name, key, payload, request);
    });
  }

  onUnreadable(message: RequestMessage): void {
    if (!this.#accepts(message)) return;
    const { 4: line, 5: id, 6: name, 7: key } = message;
    if (id === 0) return this.#context.problems.unreadablePayload(name, key);
    const explanation = `did not run, since its payload ${UNREADABLE}`;
    const failure = { code: 'failed', message: 'Unreadable payload', explanation } as const;
    this.#context.post(['strux', FORMAT, 'failure', line, id, failure]);
  }

  find(line: string, id: number): IncomingRequest | undefined {
    return this.#askersByLine.get(line)?.requests.get(id);
  }

  onBye(lines: readonly string[]): void {
    this.#ended = lines;
    for (const line of lines) this.#dismiss(line);
  }

  close(): void {
    for (const line of this.#askersByLine.keys()) this.#dismiss(line);
  }

  #accepts(message: RequestMessage): boolean {
    return message[3] === this.id && this.#context.names.answers.includes(message[6]);
  }

  #createAsker(line: string, hasLeft: boolean): Asker {
    // Posting to a page that has left may log an error.
    const post = hasLeft ? () => {} : this.#context.post;
    return { line, post, hasLeft, names: new Set(), requests: new Map(), claims: new Set() };
  }

  #askerOn(line: string, name: string): Asker {
    const asker = this.#askersByLine.get(line) ?? this.#createAsker(line, false);
    if (asker.names.has(name)) return asker;
    // Only one link at the other end asks for a name, so a new line for the name replaces the old.
    for (const other of this.#askersByLine.values()) {
      if (other.names.has(name)) this.#dismiss(other.line);
    }
    asker.names.add(name);
    this.#askersByLine.set(line, asker);
    return asker;
  }

  #dismiss(line: string): void {
    const asker = this.#askersByLine.get(line);
    this.#askersByLine.delete(line);
    for (const request of asker?.requests.values() ?? []) request.drop();
  }
}
