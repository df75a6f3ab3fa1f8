/** A request from the call to its reply: its promise, its deadline and its signal. */
import { BaseRequest, isOpen, isSettled, MAX_WAITING } from '../page/request-status.js';
import type { ComponentClass, RequestCode, RequestStatus } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { createError, messageOf } from '../util/errors.js';
import { describeMethod } from '../util/methods.js';

export interface RequestSettings {
  /** How many milliseconds to wait, or `Infinity`. */
  readonly timeout: number;
  readonly signal?: AbortSignal | undefined;
}

export class Request extends BaseRequest {
  readonly reply: Promise<unknown>;

  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #resolve!: (reply: unknown) => void;
  #reject!: (error: unknown) => void;

  constructor(source: string, key: string, payload: unknown, settings: RequestSettings) {
    super(source, key, payload);
    this.#timeout = settings.timeout;
    this.#signal = settings.signal;
    this.reply = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  send(): void {
    if (this.#signal?.aborted) return this.handleEvent();
    this.#signal?.addEventListener('abort', this);
    runtime.send(this.source, this.key, this.payload, this);
    // Most requests are answered by now, and need no timer.
    if (isSettled(this) || this.#timeout === Infinity) return;
    this.#timer = setTimeout(
      () => this.fail(isOpen(this) ? 'unanswered' : 'timeout'),
      this.#timeout,
    );
  }

  /** The signal calls this when it aborts. */
  handleEvent(): void {
    this.#rejectWith(this.#signal!.reason);
  }

  resolve(reply: unknown): void {
    if (isSettled(this)) return;
    this.#resolve(reply);
    this.settle('answered');
  }

  fail(code: RequestCode, cause?: unknown, explanation?: string): void {
    if (isSettled(this)) return;
    const message = `The request ${this.source}.${this.key} ${explanation ?? this.#explain(code, cause)}`;
    const error = createError(message, code === 'failed' ? { cause } : undefined);
    this.#rejectWith(Object.assign(error, { code }));
  }

  protected override settle(status: RequestStatus): void {
    clearTimeout(this.#timer);
    this.#signal?.removeEventListener('abort', this);
    super.settle(status);
  }

  #explain(code: RequestCode, cause: unknown): string {
    switch (code) {
      case 'unanswered':
        return `was not taken within ${this.#timeout} ms, and did not run. ${this.#whatItNeeds()}`;
      case 'timeout':
        return `was taken, but had no reply within ${this.#timeout} ms.`;
      case 'failed':
        return `failed, since ${this.answerer} threw: ${messageOf(cause)}`;
      case 'too-many':
        return `cannot wait, since ${MAX_WAITING} are waiting already.`;
      case 'disconnected':
        return 'had no reply when its link ended.';
    }
  }

  #whatItNeeds(): string {
    const rules = [...(runtime.rulesBySource.get(this.source) ?? [])];
    const rule = rules.findLast(
      ({ key, answers, method }) => key === this.key && answers && method,
    );
    if (!rule)
      return 'It needs an observer with a rule that has answer, here or across a link, and with the method that the rule names.';
    const { owner, method } = rule;
    const observer =
      typeof owner === 'string' ? owner : ((owner as ComponentClass).struxName ?? owner.name);
    return `A rule gives it to ${describeMethod(observer, method!)}, so check that ${observer} is on the page and has that method${rule.validator === true ? '' : ", and that the rule's when lets this payload pass"}.`;
  }

  #rejectWith(error: unknown): void {
    if (isSettled(this)) return;
    this.error = error;
    this.#reject(error);
    this.settle('failed');
  }
}
