/** The errors that an open link reports and the warning that it prints, each once. */
import { runtime } from '../core/runtime.js';
import { createError } from '../core/util/errors.js';
import { FORMAT } from './format/messages.js';
import { openLinks } from './registry/link-index.js';

/** The endings of error messages about a payload or a reply that cannot cross. */
export const UNREADABLE =
  'cannot be rebuilt by the browser across the link. Send plain, flatter data.';
export const UNCLONEABLE = 'cannot be cloned, so it does not cross the link. Send plain data.';

const FIX_STATE = 'Publish plain data under that key, or leave it out with struxKeys.';

/** A relay adds no depth to a chain of causes, so the loop guard would never end a ring of links. */
const MAX_RELAYS = 16;

/** Warns once a page. Strux 2.1.0 looks in the same set, by the warning's text. */
export function warnOfOtherOrigin(expected: string, actual: string): void {
  const fix =
    actual === 'null'
      ? 'Give a sandboxed iframe allow-same-origin, or link a MessagePort.'
      : 'If that is the page you meant, correct the origin option.';
  const message = `A link's origin is "${expected}", but its window is at "${actual}", so nothing crosses. ${fix}`;
  const warned = (openLinks().warned ??= new Set());
  if (warned.has(message)) return;
  warned.add(message);
  console.warn(`[strux] ${message}`);
}

export class Problems {
  readonly #reported = new Set<string>();

  uncloneable(name: string, key: string, cause: unknown): void {
    const message = `${name}.${key} cannot be cloned, so it does not cross the link. ${FIX_STATE}`;
    this.#report(message, { cause });
  }

  unreadable(name: string, key: string): void {
    this.#report(
      `${name}.${key} was sent over a link, but the browser cannot rebuild it at this end. ${FIX_STATE}`,
    );
  }

  /** For an event, or a request that is only to be heard. Other requests reject instead. */
  uncloneablePayload(name: string, key: string, cause: unknown): void {
    this.#report(`The payload of ${name}.${key} ${UNCLONEABLE}`, { cause });
  }

  unreadablePayload(name: string, key: string): void {
    this.#report(`The payload of ${name}.${key} ${UNREADABLE}`);
  }

  otherFormat(format: number): void {
    this.#report(
      `This end of a link uses message format ${FORMAT}, but the other uses format ${format}, so nothing crosses. Upgrade Strux at the end with the lower number.`,
    );
  }

  /** Reports a ring of links, and returns true, if a message has been relayed too often to go on. */
  detectRing(name: string, relays = 0): boolean {
    if (relays < MAX_RELAYS) return false;
    this.#report(
      `Stopped relaying ${name}, which is going round a ring of links. Take it out of receive at the end that publishes it.`,
    );
    return true;
  }

  #report(message: string, options?: ErrorOptions): void {
    if (this.#reported.has(message)) return;
    this.#reported.add(message);
    runtime.report(createError(message, options));
  }
}
