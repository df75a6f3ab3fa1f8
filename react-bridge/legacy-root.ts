/**
 * Outside its own events, React 18's legacy root renders each component as soon as it is told. A
 * reader has to wait for the handlers there, one of which may be about to unmount it.
 */
import { version } from 'react';
import { runtime } from '../src/core/runtime.js';

const hasLegacyRoot = /* @__PURE__ */ version.startsWith('18.');

/** What the first reader of the write under way has found. */
let verdict: boolean | undefined;

/** While true, readers keep the values that React has last been told of. */
export let isProbing = false;

/** @param probe Asks for a render with the old value, and returns whether that has happened. */
export function rendersAtOnce(probe: () => boolean): boolean {
  if (!hasLegacyRoot) return false;
  if (verdict === undefined) {
    isProbing = true;
    try {
      verdict = probe();
    } finally {
      isProbing = false;
    }
    runtime.enqueue(() => (verdict = undefined));
  }
  return verdict ?? false;
}
