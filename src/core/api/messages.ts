/** Events and requests, which reach observers like changes but are never stored. */
import { runtime } from '../runtime.js';
import { checkName, checkObject, checkSignal, reject } from '../util/checks.js';
import type {
  EventArguments,
  EventHint,
  EventKey,
  Reply,
  RequestArguments,
  RequestHint,
  RequestKey,
  RequestOptions,
  Sender,
  SenderHint,
} from './event-types.js';
import { Request } from './request.js';

/** Checks what `emit` and `request` have in common. The first line spares valid calls the building of a message. */
function checkMessage(caller: string, source: unknown, key: unknown): void {
  if (typeof source === 'string' && typeof key === 'string' && source && key) return;
  checkName(`${caller}'s key of ${checkName(`${caller}'s source`, source)}`, key);
}

/**
 * Tells whoever has a rule for this source and key now, as `diff = { [key]: payload }`. An event is
 * never stored or caught up on. Like `publish` it is immediate, so it overtakes a `setState` that has
 * yet to commit: put what hearers need in the payload.
 *
 * @param source The sender's name. A sender never names its receivers.
 * @param payload `true` if it is left out.
 * @throws {TypeError} If the source or the key is empty or no string.
 * @example
 * emit('Catalogue', 'viewed', product);
 */
export function emit<Source extends Sender, Key extends EventKey<Source>>(
  source: Source | SenderHint,
  key: Key | EventHint,
  ...payload: EventArguments<Source, Key>
): void;
export function emit(source: string, key: string, ...payload: unknown[]): void {
  checkMessage('emit', source, key);
  runtime.send(source, key, payload.length ? payload[0] : true);
}

const DEFAULT_TIMEOUT = 30_000;

/** `setTimeout` fires at once for a longer delay. */
const MAX_TIMEOUT = 2 ** 31 - 1;

function checkOptions(subject: string, options: unknown): RequestOptions & { timeout: number } {
  const {
    timeout = DEFAULT_TIMEOUT,
    signal,
    ...others
  } = checkObject(`${subject}'s options`, options);
  for (const other of Object.keys(others))
    reject(`${subject}'s option`, 'timeout or signal', other);
  const isDuration = typeof timeout === 'number' && timeout >= 0;
  if (!isDuration || (timeout > MAX_TIMEOUT && timeout !== Infinity)) {
    reject(`${subject}'s timeout`, `0 to ${MAX_TIMEOUT} milliseconds, or Infinity`, timeout);
  }
  return { timeout, signal: checkSignal(`${subject}'s signal`, signal) };
}

/**
 * Asks the first observer with an `answer` rule for this source and key, and resolves with what its
 * handler returns. While there is none, as before its bundle has loaded, the request waits. Ordinary
 * rules hear it at once, like an event.
 *
 * The promise rejects with an `Error` whose `code` is `'unanswered'` (nobody took it), `'timeout'`,
 * `'failed'` (the handler's error is the `cause`), `'too-many'` or `'disconnected'`, or with the
 * reason of its signal.
 *
 * @param source The sender's name. A sender never names its receivers.
 * @throws {TypeError} If the source, the key or an option is malformed. Nothing is then sent.
 * @example
 * const count = await request('Catalogue', 'add', product, { timeout: 5000 });
 */
export function request<Source extends Sender, Key extends RequestKey<Source>>(
  source: Source | SenderHint,
  key: Key | RequestHint,
  ...rest: RequestArguments<Source, Key>
): Promise<Reply<Source, Key>>;
export function request(source: string, key: string, ...rest: unknown[]): Promise<unknown> {
  checkMessage('request', source, key);
  const settings =
    rest[1] === undefined
      ? { timeout: DEFAULT_TIMEOUT }
      : checkOptions(`The request ${source}.${key}`, rest[1]);
  const pending = new Request(source, key, rest.length ? rest[0] : true, settings);
  pending.send();
  return pending.reply;
}
