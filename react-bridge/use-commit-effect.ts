import { useEffect, useLayoutEffect } from 'react';
import type { Member } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';

/** `useLayoutEffect`, without the warning that React 18 prints for it on a server. */
export const useCommitEffect: typeof useLayoutEffect =
  typeof document === 'undefined' ? useEffect : useLayoutEffect;

/**
 * Lets a hook hear the events of the commit that mounts it. Call it in an insertion effect, which
 * precedes the layout effects of the component's children.
 */
export function hearEventsOfCommit(member: Member): void {
  member.eventMark = runtime.markEvents();
  // In a hidden tree, the hook does not mount with this commit.
  void Promise.resolve().then(() => (member.eventMark = undefined));
}
