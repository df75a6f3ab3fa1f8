import { checkName } from './checks.js';
import type { EventArguments, EventKey, Sender } from './event-types.js';
import { runtime } from './runtime.js';

/** Checks what `emit` and `request` have in common. Only an error pays for its words. */
export function checkMessage(caller: string, source: unknown, key: unknown): void {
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
  source: Source,
  key: Key,
  ...payload: EventArguments<Source, Key>
): void;
export function emit(source: string, key: string, ...payload: unknown[]): void {
  checkMessage('emit', source, key);
  runtime.send(source, key, payload.length ? payload[0] : true);
}
