/** Tells connections when this page leaves and returns, with one listener for all of them. */
import { isFunction } from '../../core/checks.js';
import type { Party } from './channel.js';

const TYPES = ['pagehide', 'pageshow'] as const;

const parties = new Set<Party>();

function tellParties({ type, persisted }: PageTransitionEvent): void {
  for (const party of parties) {
    if (type === 'pagehide') party.onPageHide();
    else if (persisted) party.onPageRestore();
  }
}

/** Returns a function that stops it. Where there is no page, it does nothing. */
export function followPage(party: Party): () => void {
  // On a server, `window` may be a stub, which may be gone again by the time that the link ends.
  const page: Partial<Window> | undefined = typeof window === 'undefined' ? undefined : window;
  if (!isFunction(page?.addEventListener)) return () => {};
  parties.add(party);
  // Each time, since a sandbox takes an app's listeners off when it unmounts the app.
  for (const type of TYPES) page.addEventListener(type, tellParties);
  return () => {
    parties.delete(party);
    if (!parties.size) for (const type of TYPES) page.removeEventListener?.(type, tellParties);
  };
}
