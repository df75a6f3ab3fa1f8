import { useEffect, useLayoutEffect } from 'react';
import { useSyncExternalStore } from './needs-react-18.js';

/** `useLayoutEffect`, without the warning that React 18 prints for it on a server. */
export const useCommitEffect: typeof useLayoutEffect =
  typeof document === 'undefined' ? useEffect : useLayoutEffect;

const subscribeToNothing = () => (): void => {};
const readTrue = (): boolean => true;

/** Whether this render is on a server, or hydrates what a server has rendered. */
export function useIsHydrating(): boolean {
  let isHydrating = false;
  useSyncExternalStore(subscribeToNothing, readTrue, () => (isHydrating = true));
  return isHydrating;
}
