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
        return `was not taken within ${this.#timeout} ms, so no answerer has run. ${this.#whatItNeeds()}`;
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
    const rules = [...(runtime.rulesBySource.get(this.source) ?? [])].filter(
      ({ key }) => key === this.key,
    );
    const answering = rules.filter(({ answers }) => answers);
    const rule = (answering.length ? answering : rules).findLast(({ method }) => method);
    if (!rule)
      return 'It needs an observer on the page, or across a link, whose rule for it has "answer".';
    const { owner, method, answers, validator } = rule;
    const observer =
      typeof owner === 'string' ? owner : ((owner as ComponentClass).struxName ?? owner.name);
    const target = describeMethod(observer, method!);
    if (!answers)
      return `A rule calls ${target}, which may have run, but "call" sends no reply. Change it to "answer".`;
    return `A rule gives it to ${target}, so check that ${observer} is on the page and has that method${validator === true ? '' : ", and that the rule's when lets this payload pass"}.`;
  }

  #rejectWith(error: unknown): void {
    if (isSettled(this)) return;
    this.error = error;
    this.#reject(error);
    this.settle('failed');
  }
}
