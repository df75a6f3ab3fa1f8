/** A request from the call to its reply: its promise, its deadline and its place among the waiting. */
import { createError, isPromise, messageOf } from './errors.js';
import type { Cause, PendingRequest, RequestCode, RequestStatus } from './protocol.js';
import { runtime } from './runtime.js';

/** For the page's own requests, and again for those of each link. */
const MAX_WAITING = 1000;

export interface RequestSettings {
  /** In milliseconds, or `Infinity`. */
  readonly timeout: number;
  readonly signal?: AbortSignal | undefined;
  readonly via?: object | undefined;
}

function isFull(via: object | undefined): boolean {
  if (runtime.requests.size < MAX_WAITING) return false;
  return [...runtime.requests].filter((request) => request.via === via).length >= MAX_WAITING;
}

export class Request implements PendingRequest {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  readonly cause: Cause | undefined = runtime.current.cause;
  readonly via: object | undefined;
  readonly reply: Promise<unknown>;
  status: RequestStatus = 'new';
  error: unknown;

  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #resolve!: (reply: unknown) => void;
  #reject!: (error: unknown) => void;

  constructor(source: string, key: string, payload: unknown, settings: RequestSettings) {
    this.source = source;
    this.key = key;
    this.payload = payload;
    this.via = settings.via;
    this.#timeout = settings.timeout;
    this.#signal = settings.signal;
    this.reply = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  get #isOpen(): boolean {
    return this.status === 'new' || this.status === 'waiting';
  }

  get #isSettled(): boolean {
    return !this.#isOpen && this.status !== 'taken';
  }

  send(): void {
    if (this.#signal?.aborted) return this.handleEvent();
    this.#signal?.addEventListener('abort', this);
    runtime.send(this.source, this.key, this.payload, this);
    // Most are answered by now, and need no timer.
    if (this.#isSettled || this.#timeout === Infinity) return;
    this.#timer = setTimeout(
      () => this.fail(this.#isOpen ? 'unanswered' : 'timeout'),
      this.#timeout,
    );
  }

  /** Its signal has aborted. */
  handleEvent(): void {
    this.#rejectWith(this.#signal!.reason);
  }

  wait(): void {
    if (this.status !== 'new') return;
    if (isFull(this.via)) return this.fail('too-many');
    runtime.requests.add(this);
    this.#setStatus('waiting');
  }

  take(answer: () => unknown): void {
    if (!this.#isOpen) return;
    runtime.requests.delete(this);
    this.#setStatus('taken');
    try {
      const result = answer();
      if (!isPromise(result)) return this.#resolveWith(result);
      // The wrapper calls back once, whatever kind of promise this is.
      Promise.resolve(result).then(
        (reply) => this.#resolveWith(reply),
        (error: unknown) => this.fail('failed', error),
      );
    } catch (error) {
      this.fail('failed', error);
    }
  }

  fail(code: RequestCode, cause?: unknown): void {
    if (this.#isSettled) return;
    const message = `The request ${this.source}.${this.key} ${this.#explain(code, cause)}`;
    const error = createError(message, code === 'failed' ? { cause } : undefined);
    this.#rejectWith(Object.assign(error, { code }));
  }

  drop(): void {
    if (!this.#isSettled) this.#settle('dropped');
  }

  #explain(code: RequestCode, cause: unknown): string {
    switch (code) {
      case 'unanswered':
        return `was not taken within ${this.#timeout} ms, and did not run. It needs an observer with a rule that has answer.`;
      case 'timeout':
        return `was taken, but had no reply within ${this.#timeout} ms.`;
      case 'failed':
        return `failed, since its handler threw: ${messageOf(cause)}`;
      case 'too-many':
        return `cannot wait, since ${MAX_WAITING} are waiting already.`;
      case 'disconnected':
        return 'had no reply when its link ended.';
    }
  }

  #resolveWith(reply: unknown): void {
    if (this.#isSettled) return;
    this.#resolve(reply);
    this.#settle('answered');
  }

  #rejectWith(error: unknown): void {
    if (this.#isSettled) return;
    this.error = error;
    this.#reject(error);
    this.#settle('failed');
  }

  #settle(status: RequestStatus): void {
    clearTimeout(this.#timer);
    this.#signal?.removeEventListener('abort', this);
    runtime.requests.delete(this);
    this.#setStatus(status);
  }

  #setStatus(status: RequestStatus): void {
    this.status = status;
    if (runtime.listeners.size) runtime.enqueue(() => runtime.emit('request', this, status));
  }
}
