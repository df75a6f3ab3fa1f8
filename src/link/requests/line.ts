/**
 * A line takes this end's requests to the desk of one link at the other end.
 *
 * A request may wait at any number of ends, but runs only at the end that it is granted to. The
 * request counts as taken until that end replies or declines, so it never runs twice. An end that
 * could answer asks for the grant with a claim. An end that is known to answer the key needs no claim.
 */
import { isOpen } from '../../core/page/request-status.js';
import type { Message as Sent, PendingRequest, RuntimeEvent } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import type { Context } from '../context.js';
import { feed } from '../feed.js';
import { createId, FORMAT } from '../format/messages.js';
import type { DeskInfo, Failure, RequestDetails, RequestMessage } from '../format/messages.js';
import { postPayload } from '../format/posting.js';
import { routeOf } from '../format/route.js';
import { UNCLONEABLE, UNREADABLE } from '../problems.js';
import { openLinks } from '../registry/link-index.js';
import { rebuildThrown } from './failure.js';

/** The fields that links store on a request, which may also pass through other copies' links. */
interface LinkedRequest extends PendingRequest {
  /** The request's id on every line. An older request has a lower id. */
  linkId?: number;
  readonly relays?: number;
  /** The lines whose other end has room for the request, or has yet to say that it has none. */
  offeredOn?: Set<object>;
}

function idOf(request: LinkedRequest): number {
  if (request.linkId) return request.linkId;
  const links = openLinks();
  return (request.linkId = links.lastRequestId = (links.lastRequestId ?? 0) + 1);
}

/** Puts a request that waits again back in front of the younger ones. */
function restoreOrder(id: number): void {
  for (const request of Array.from<LinkedRequest>(runtime.requests)) {
    if ((request.linkId ?? 0) <= id) continue;
    runtime.requests.delete(request);
    runtime.requests.add(request);
  }
}

export class Line {
  readonly id = createId();
  readonly deskId: string;
  /** For each name on this line, the keys that the other end was last known to answer. */
  readonly keysByName: ReadonlyMap<string, Set<string>>;
  readonly #context: Context;
  /** By id, the requests that the other end holds without a grant, and those that it holds with one. */
  readonly #offered = new Map<number, LinkedRequest>();
  readonly #granted = new Map<number, LinkedRequest>();
  /** The ids of offered requests that were claimed while they could not be granted. */
  readonly #claimed = new Set<number>();
  /** The requests that the other end had no room for, but that still wait at some other end. */
  readonly #refused = new Set<LinkedRequest>();
  readonly #stopListening: () => void;

  constructor({ id, answers }: DeskInfo, context: Context) {
    this.deskId = id;
    this.keysByName = new Map(answers.map(([name, keys]) => [name, new Set(keys)]));
    this.#context = context;
    this.#stopListening = feed([...this.keysByName.keys()], (event) => this.#hear(event));
  }

  offerWaiting(): void {
    for (const request of Array.from(runtime.requests)) {
      if (this.keysByName.has(request.source)) this.#offerLate(request);
    }
  }

  onClaim(id: number): void {
    const request = this.#offered.get(id);
    if (!request) return;
    this.keysByName.get(request.source)!.add(request.key);
    this.#claimed.add(id);
    this.#grantIfFree(id, request);
    this.#offerOneRefused();
  }

  onDecline(id: number): void {
    const request = this.#takeGranted(id);
    if (!request) return;
    this.keysByName.get(request.source)!.delete(request.key);
    this.#offered.set(id, request);
    this.#noteOffer(request);
    request.giveBack();
    if (request.status === 'waiting') restoreOrder(id);
  }

  onReply(id: number, reply: unknown): void {
    this.#takeGranted(id)?.resolve(reply);
  }

  onUnreadableReply(id: number): void {
    const explanation = `ran, but its reply ${UNREADABLE}`;
    this.#takeGranted(id)?.fail('failed', new Error('Unreadable reply'), explanation);
  }

  onFailure(id: number, failure: Failure): void {
    const { code, explanation } = failure;
    const offered = this.#offered.get(id);
    if (offered && code === 'too-many') {
      this.#offered.delete(id);
      offered.offeredOn?.delete(this);
      // One end that is full must not fail a request that another end is about to claim.
      if (offered.offeredOn?.size) return void this.#refused.add(offered);
    }
    // An end has no say in a request that another has taken.
    const request = offered && isOpen(offered) ? offered : this.#takeGranted(id);
    request?.fail(code, code === 'failed' ? rebuildThrown(failure) : undefined, explanation);
  }

  /** Fails the granted requests as `'disconnected'`. Those that were only offered go on waiting. */
  close(): void {
    this.#stopListening();
    for (const request of this.#offered.values()) request.offeredOn?.delete(this);
    this.#offered.clear();
    for (const id of this.#granted.keys()) this.#takeGranted(id)!.fail('disconnected');
  }

  #hear(event: RuntimeEvent): void {
    if (event[0] === 'untaken') this.#onUntaken(event[1], event[2]);
    else if (event[0] === 'settled') this.#onDelivered(event[1] as Sent);
    else if (event[0] !== 'request' || event[2] === 'taken') return;
    else if (event[2] === 'waiting') this.#offerLate(event[1]);
    else this.#withdraw(event[1]);
  }

  /** No observer on this page has taken the request, so the other end may have it. */
  #onUntaken(request: LinkedRequest, isNew: boolean): void {
    if (!isNew) {
      if (this.#claimed.has(request.linkId!)) this.#grantIfFree(request.linkId!, request);
      return;
    }
    if (!isOpen(request) || this.#isInRing(request)) return;
    const isAnswered = this.keysByName.get(request.source)!.has(request.key);
    // A new request must not overtake those that the other end has yet to claim. The offer is posted
    // after the delivery, but is noted now, before the request is counted against the page's limit.
    if (!isAnswered || this.#offered.size || request.needsGrant) return this.#noteOffer(request);
    this.#granted.set(idOf(request), request);
    request.take();
    this.#send(request, idOf(request));
  }

  /**
   * Posts a request that was just delivered here, even if it is answered already, so that the other
   * end hears the request before the changes that it has caused.
   */
  #onDelivered({ request, isHandOver, stopped }: Sent): void {
    if (!request || isHandOver || stopped || this.#has(request) || this.#isInRing(request)) return;
    if (request.status === 'waiting') this.#offer(request, { waits: true });
    else this.#send(request, 0);
  }

  #offerLate(request: LinkedRequest): void {
    if (request.status !== 'waiting' || this.#has(request) || this.#isInRing(request)) return;
    this.#offer(request, { waits: true, late: true });
  }

  #offer(request: LinkedRequest, details: RequestDetails): void {
    this.#offered.set(idOf(request), request);
    this.#noteOffer(request);
    this.#send(request, idOf(request), details);
  }

  #noteOffer(request: LinkedRequest): void {
    (request.offeredOn ??= new Set()).add(this);
  }

  #grantIfFree(id: number, request: LinkedRequest): void {
    if (!isOpen(request)) return;
    // This end only relays the request, and needs the grant itself before it can pass the grant on.
    if (request.needsGrant) return request.claim!();
    this.#claimed.delete(id);
    this.#offered.delete(id);
    this.#granted.set(id, request);
    // Post the grant before `take`, whose listeners may abort the request or end the link.
    this.#context.post(['strux', FORMAT, 'grant', this.id, id]);
    request.take();
  }

  /** Call when a request stops waiting at the other end, which makes room for one more. */
  #offerOneRefused(): void {
    for (const request of this.#refused) {
      this.#refused.delete(request);
      if (request.status === 'waiting') return this.#offerLate(request);
    }
  }

  #withdraw(request: LinkedRequest): void {
    const { linkId: id = 0 } = request;
    this.#refused.delete(request);
    if (!this.#offered.delete(id) && !this.#granted.delete(id)) return;
    this.#claimed.delete(id);
    this.#context.post(['strux', FORMAT, 'withdraw', this.id, id]);
    this.#offerOneRefused();
  }

  #send(request: LinkedRequest, id: number, flags?: RequestDetails): void {
    const { post, problems, isLinked } = this.#context;
    const { source, key, payload } = request;
    const route = routeOf(source, request.cause, request.relays, isLinked);
    const { deskId, id: line } = this;
    const message: RequestMessage = [
      'strux',
      FORMAT,
      'request',
      deskId,
      line,
      id,
      source,
      key,
      payload,
    ];
    if (route || flags) message[9] = { ...route, ...flags };
    try {
      postPayload(post, message);
    } catch (error) {
      if (id === 0) problems.uncloneablePayload(source, key, error);
      else request.fail('failed', error, `did not run, since its payload ${UNCLONEABLE}`);
    }
  }

  #has({ linkId: id = 0 }: LinkedRequest): boolean {
    return this.#granted.has(id) || this.#offered.has(id);
  }

  #isInRing({ source, relays }: LinkedRequest): boolean {
    return this.#context.problems.detectRing(source, relays);
  }

  #takeGranted(id: number): LinkedRequest | undefined {
    const request = this.#granted.get(id);
    this.#granted.delete(id);
    request?.offeredOn?.delete(this);
    return request;
  }
}
