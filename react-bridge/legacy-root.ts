/**
 * Outside its own events, React 18's legacy root renders each component as soon as it is told.
 * There a `useStruxValue` has to wait for the handlers, since one may be about to unmount its component.
 */
import { version } from 'react';
import { afterDeliveries } from '../src/core/binding/index.js';

const hasLegacyRoot = /* @__PURE__ */ version.startsWith('18.');

/** Whether the root renders at once, as the first reader of the present write has found. */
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
    afterDeliveries(() => (verdict = undefined));
  }
  return verdict ?? false;
}
