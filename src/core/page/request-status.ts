/** A request's way from status to status, whether it was made here or has come over a link. */
import type { Cause, PendingRequest, RequestCode, RequestStatus } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { isPromise } from '../util/errors.js';
import { causes } from './causes.js';

/** How many of the page's own requests may wait. Each link has the same limit for its requests. */
export const MAX_WAITING = 1000;

/** A link notes on a request which lines it has offered the request on. */
type OfferedRequest = PendingRequest & { readonly offeredOn?: ReadonlySet<object> };

/**
 * Only a request that is known to have no answerer counts against the limit. A claimed request has
 * one here. A request that is offered over a link is counted by the other end, which alone can tell.
 */
function isCounted({ isClaimed, offeredOn }: OfferedRequest): boolean {
  return !isClaimed && !offeredOn?.size;
}

function hasRoomFor(request: PendingRequest): boolean {
  if (runtime.requests.size < MAX_WAITING || !isCounted(request)) return true;
  const rivals = [...runtime.requests].filter(
    (other) => other.via === request.via && isCounted(other),
  );
  return rivals.length < MAX_WAITING;
}

export function isOpen({ status }: PendingRequest): boolean {
  return status === 'new' || status === 'waiting';
}

export function isSettled(request: PendingRequest): boolean {
  return !isOpen(request) && request.status !== 'taken';
}

export abstract class BaseRequest implements PendingRequest {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  readonly cause: Cause | undefined = causes.current();
  readonly via: object | undefined;
  status: RequestStatus = 'new';
  error: unknown;
  /** Who has taken the request, for an error's message. */
  protected answerer = 'its handler';

  constructor(source: string, key: string, payload: unknown, via?: object) {
    this.source = source;
    this.key = key;
    this.payload = payload;
    this.via = via;
  }

  abstract resolve(reply: unknown): void;
  abstract fail(code: RequestCode, cause?: unknown, explanation?: string): void;

  wait(): void {
    if (this.status !== 'new') return;
    if (!hasRoomFor(this)) return this.fail('too-many');
    runtime.requests.add(this);
    this.#setStatus('waiting');
  }

  take(answer?: () => unknown, answerer = this.answerer): void {
    if (!isOpen(this)) return;
    this.answerer = answerer;
    runtime.requests.delete(this);
    this.#setStatus('taken');
    if (!answer) return;
    try {
      const result = answer();
      if (!isPromise(result)) return this.resolve(result);
      // `Promise.resolve` calls back once, whichever library has made the promise.
      Promise.resolve(result).then(
        (reply) => this.resolve(reply),
        (error: unknown) => this.fail('failed', error),
      );
    } catch (error) {
      this.fail('failed', error);
    }
  }

  giveBack(): void {
    if (this.status !== 'taken') return;
    this.status = 'new';
    runtime.offer(this);
  }

  drop(): void {
    if (!isSettled(this)) this.settle('dropped');
  }

  protected settle(status: RequestStatus): void {
    runtime.requests.delete(this);
    this.#setStatus(status);
  }

  #setStatus(status: RequestStatus): void {
    this.status = status;
    if (runtime.listeners.size) runtime.enqueue(() => runtime.emit('request', this, status));
  }
}
