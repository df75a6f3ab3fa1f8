/** The errors that an open link reports and the warning that it prints, each once. */
import { runtime } from '../core/runtime.js';
import { createError } from '../core/util/errors.js';
import { FORMAT } from './format/messages.js';
import { openLinks } from './registry/link-index.js';

export interface Problems {
  uncloneable(name: string, key: string, cause: unknown): void;
  unreadable(name: string, key: string): void;
  /** For an event, or a request that is only to be heard. Other requests reject instead. */
  uncloneablePayload(name: string, key: string, cause: unknown): void;
  unreadablePayload(name: string, key: string): void;
  otherFormat(format: number): void;
  ring(name: string): void;
  otherOrigin(expected: string, actual: string): void;
}

/** The endings of error messages about a payload or a reply that cannot cross. */
export const UNREADABLE =
  'cannot be rebuilt by the browser across the link. Send plain, flatter data.';
export const UNCLONEABLE = 'cannot be cloned, so it does not cross the link. Send plain data.';

/** Warns once a page, across copies. Avoids `runtime.warned`, where `diagnose` reads class names. */
function warnOnce(message: string): void {
  const warned = (openLinks().warned ??= new Set());
  if (warned.has(message)) return;
  warned.add(message);
  console.warn(`[strux] ${message}`);
}

export function createProblems(): Problems {
  const reported = new Set<string>();

  function once(message: string, options?: ErrorOptions): void {
    if (reported.has(message)) return;
    reported.add(message);
    runtime.report(createError(message, options));
  }

  return {
    uncloneable: (name, key, cause) =>
      once(
        `${name}.${key} cannot be cloned, so it does not cross the link. Publish plain data under that key, or leave it out with struxKeys.`,
        { cause },
      ),
    unreadable: (name, key) =>
      once(
        `${name}.${key} was sent over a link, but the browser cannot rebuild it at this end. Publish plain data under that key, or leave it out with struxKeys.`,
      ),
    uncloneablePayload: (name, key, cause) =>
      once(`The payload of ${name}.${key} ${UNCLONEABLE}`, { cause }),
    unreadablePayload: (name, key) => once(`The payload of ${name}.${key} ${UNREADABLE}`),
    otherFormat: (format) =>
      once(
        `This end of a link uses message format ${FORMAT}, but the other uses format ${format}, so nothing crosses. Upgrade the older one.`,
      ),
    ring: (name) =>
      once(
        `Stopped relaying ${name}, which is going round a ring of links. Take it out of receive at the end that publishes it.`,
      ),
    otherOrigin(expected, actual) {
      const fix =
        actual === 'null'
          ? 'Give a sandboxed iframe allow-same-origin, or link a MessagePort.'
          : 'If that is the page you meant, correct the origin option.';
      warnOnce(
        `A link's origin is "${expected}", but its window is at "${actual}", so nothing crosses. ${fix}`,
      );
    },
  };
}
