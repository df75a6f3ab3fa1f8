/**
 * A request from the other end of a link, as this page's observers see it. The request may run only
 * while the asking end has granted it to this end. When an answerer is ready, this end claims the grant.
 */
import { BaseRequest, isOpen, isSettled } from '../../core/page/request-status.js';
import type { RequestCode, RequestStatus } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { createError } from '../../core/util/errors.js';
import { FORMAT, type Failure, type Post, type RequestMessage } from '../format/messages.js';
import { postPayload } from '../format/posting.js';
import { UNCLONEABLE } from '../problems.js';
import { describeThrown } from './failure.js';

/** One asking link at the other end, as the answering end sees it. */
export interface Asker {
  readonly line: string;
  readonly post: Post;
  readonly hasLeft: boolean;
  /** The names that the asker has sent requests for. */
  readonly names: Set<string>;
  /** The asker's requests that have yet to settle, by id. */
  readonly requests: Map<number, IncomingRequest>;
  /** The requests that this end has claimed, and whose grant has yet to come. */
  readonly claims: Set<IncomingRequest>;
}

export class IncomingRequest extends BaseRequest {
  needsGrant: boolean;
  /** How many ends had relayed the request. Other copies of Strux read this field. */
  readonly relays: number;
  readonly #asker: Asker;
  readonly #id: number;

  /** @param via Shared by all requests of one link, which have a waiting limit of their own. */
  constructor(message: RequestMessage, asker: Asker, via: object) {
    super(message[6], message[7], message[8], via);
    this.#id = message[5];
    this.#asker = asker;
    this.needsGrant = message[9]?.waits ?? false;
    this.relays = message[9]?.relays ?? 0;
  }

  get isClaimed(): boolean {
    return this.#asker.claims.has(this);
  }

  claim(): void {
    const { claims, line, post } = this.#asker;
    if (claims.has(this)) return;
    claims.add(this);
    post(['strux', FORMAT, 'claim', line, this.#id]);
  }

  grant(): void {
    if (!this.#asker.claims.delete(this)) return;
    this.needsGrant = false;
    runtime.offer(this);
  }

  /** Gives the grant back to the asking end, if this end holds it. */
  decline(): void {
    if (this.needsGrant || !isOpen(this)) return;
    if (this.#asker.hasLeft) return this.drop();
    this.needsGrant = true;
    this.#asker.post(['strux', FORMAT, 'decline', this.#asker.line, this.#id]);
  }

  /** Also gives the grant back, or the asking end could not tell whether the request has run. */
  override wait(): void {
    super.wait();
    this.decline();
  }

  resolve(reply: unknown): void {
    if (isSettled(this)) return;
    const { line, post } = this.#asker;
    try {
      postPayload(post, ['strux', FORMAT, 'reply', line, this.#id, reply]);
    } catch (error) {
      return this.fail('failed', error, `ran, but its reply ${UNCLONEABLE}`);
    }
    this.settle('answered');
  }

  fail(code: RequestCode, cause?: unknown, explanation?: string): void {
    if (isSettled(this)) return;
    const failure: Failure = { code, ...(code === 'failed' && describeThrown(cause)) };
    if (explanation) failure.explanation = explanation;
    this.#asker.post(['strux', FORMAT, 'failure', this.#asker.line, this.#id, failure]);
    const text = `The request ${this.source}.${this.key}, which came over a link, ${explanation ?? `failed: ${failure.message ?? code}`}`;
    this.error = Object.assign(createError(text, { cause }), { code });
    this.settle('failed');
  }

  protected override settle(status: RequestStatus): void {
    this.#asker.requests.delete(this.#id);
    this.#asker.claims.delete(this);
    super.settle(status);
  }
}
