/**
 * The answering side of a link. Delivers the other end's requests to this page's observers. They
 * arrive on lines, one for each asking link, and a request may run only once that link has granted it.
 */
import { causes } from '../../core/page/causes.js';
import { runtime } from '../../core/runtime.js';
import { createId, FORMAT, type Desk, type Post, type RequestMessage } from '../format/messages.js';
import { causeOf } from '../format/route.js';
import { UNREADABLE, type Problems } from '../problems.js';
import { FarRequest, type Caller } from './far-request.js';

/** The keys of `name` that an observer here has a rule to answer. */
function answeredKeys(name: string): string[] {
  const keys = new Set<string>();
  for (const record of runtime.members.values()) {
    for (const { answers, key } of record.rulesFor(name)) if (answers) keys.add(key);
  }
  return [...keys];
}

/** @param post `undefined` if the asking page has left: posting to it may log an error. */
function createCaller(line: string, post: Post | undefined): Caller {
  return { line, post: post ?? (() => {}), hasLeft: !post, requests: new Map(), claims: new Set() };
}

export class Answerer {
  readonly id = createId();
  readonly #names: readonly string[];
  readonly #post: Post;
  readonly #problems: Problems;
  readonly #callers = new Map<string, Caller>();
  /** Only one link at the other end asks for a name, so a new line for the name replaces the old. */
  readonly #callersByName = new Map<string, Caller>();
  /** The lines that the latest bye closed. A page that is leaving may still send requests on them. */
  #ended: readonly string[] = [];

  constructor(names: readonly string[], post: Post, problems: Problems) {
    this.#names = names;
    this.#post = post;
    this.#problems = problems;
  }

  /** What this end's hello says about the requests that it takes. `undefined` if it takes none. */
  get desk(): Desk | undefined {
    if (!this.#names.length) return undefined;
    return { id: this.id, answers: this.#names.map((name) => [name, answeredKeys(name)]) };
  }

  onRequest(message: RequestMessage, hasLeft: boolean): void {
    if (!this.#accepts(message)) return;
    const { 4: line, 5: id, 6: name, 7: key, 8: payload, 9: details } = message;
    const isGone = hasLeft || this.#ended.includes(line);
    const caller = isGone ? createCaller(line, undefined) : this.#callerOf(line, name);
    if (caller.requests.has(id)) return;
    causes.run(details?.chain && causeOf(details.chain), () => {
      const request = new FarRequest(message, caller, this);
      if (id === 0 || (isGone && request.needsGrant)) request.status = 'dropped';
      else caller.requests.set(id, request);
      // A new request must not overtake older ones, whose grants are still to come.
      if (caller.claims.size) request.decline();
      if (details?.late) runtime.offer(request);
      else runtime.send(name, key, payload, request);
    });
  }

  onUnreadable(message: RequestMessage): void {
    if (!this.#accepts(message)) return;
    const { 4: line, 5: id, 6: name, 7: key } = message;
    if (id === 0) return this.#problems.unreadablePayload(name, key);
    const explanation = `did not run, since its payload ${UNREADABLE}`;
    const failure = { code: 'failed', message: 'Unreadable payload', explanation } as const;
    this.#post(['strux', FORMAT, 'failure', line, id, failure]);
  }

  onGrant(line: string, id: number): void {
    this.#callers.get(line)?.requests.get(id)?.grant();
  }

  onWithdraw(line: string, id: number): void {
    this.#callers.get(line)?.requests.get(id)?.drop();
  }

  onBye(lines: readonly string[]): void {
    this.#ended = lines;
    for (const line of lines) this.#dismiss(line);
  }

  close(): void {
    for (const line of this.#callers.keys()) this.#dismiss(line);
  }

  #accepts(message: RequestMessage): boolean {
    return message[3] === this.id && this.#names.includes(message[6]);
  }

  #callerOf(line: string, name: string): Caller {
    const former = this.#callersByName.get(name);
    if (former?.line === line) return former;
    if (former) this.#dismiss(former.line);
    const caller = this.#callers.get(line) ?? createCaller(line, this.#post);
    this.#callers.set(line, caller);
    this.#callersByName.set(name, caller);
    return caller;
  }

  #dismiss(line: string): void {
    const caller = this.#callers.get(line);
    if (!caller) return;
    this.#callers.delete(line);
    for (const [name, other] of this.#callersByName) {
      if (other === caller) this.#callersByName.delete(name);
    }
    for (const request of caller.requests.values()) request.drop();
  }
}
