/**
 * One set of window listeners for all `persist` calls. A `storage` event wakes only the calls that
 * it concerns, so hearing another tab costs the same however many names are saved.
 */
import { addToGroup, removeFromGroup } from '../../core/util/collections.js';
import type { Settings } from '../options.js';
import { findHeadAddress, headAddress, tryParseHead } from '../storage/format.js';
import { identify } from '../storage/storage.js';

/** What a `storage` event says about a name's saved data, beyond what reading storage shows. */
export interface Hints {
  /** The name's head may have been removed, so a different head in storage means a fresh start. */
  readonly mayBeRemoved?: boolean;
  /** Some other key was removed. A user's storage object may keep the head under that key. */
  readonly isOtherKeyRemoved?: boolean;
  /** The whole storage was emptied. */
  readonly wasEmptied?: boolean;
  /** The generation whose head was removed. A generation lasts from a first write until a `clear`. */
  readonly ended?: string | undefined;
  /** Whether this tab has had the events up to the writing of that generation's head. */
  readonly hasReached?: (generation: string) => boolean;
}

interface Callbacks {
  /** Another tab has, or may have, changed the name's saved data. */
  onStorageChange(hints: Hints): void;
  onPageHide?(): void;
  onPageShow?(): void;
}

interface PageListener extends Callbacks {
  /** The storage key of the name's head: the record that lists the saved keys. */
  readonly address: string;
  readonly storage: Settings['storage'];
}

const listeners = new Set<PageListener>();
const listenersByAddress = new Map<string, Set<PageListener>>();
/** The listeners whose storage is the user's own object, which may rename or hash the keys. */
const listenersWithOwnStorage = new Set<PageListener>();

/** Calls each listener, but for one that was stopped or started during this event. */
function tell(audience: Iterable<PageListener>, call: (listener: PageListener) => void): void {
  for (const listener of Array.from(audience)) if (listeners.has(listener)) call(listener);
}

/** What the event says about the listener's name. `undefined` if the event concerns another. */
function hintsOf(
  { key, oldValue, newValue, storageArea }: StorageEvent,
  { address, storage }: PageListener,
): Hints | undefined {
  const isCustom = typeof storage !== 'string';
  if (!isCustom && identify(storageArea) !== storage) return undefined;
  if (key === address) {
    return newValue === null
      ? { mayBeRemoved: true, ended: tryParseHead(oldValue)?.generation }
      : { hasReached: (generation) => generation === tryParseHead(newValue)?.generation };
  }
  if (key?.startsWith(`${address}:`)) return {};
  // A user's storage object may keep the data under other keys, so any event is a reason to look.
  if (isCustom) return { hasReached: () => true, isOtherKeyRemoved: newValue === null };
  return key === null ? { mayBeRemoved: true, wasEmptied: true } : undefined;
}

function onStorage(event: StorageEvent): void {
  // The key is `null` after `localStorage.clear()`.
  const audience =
    event.key === null ? listeners : listenersByAddress.get(findHeadAddress(event.key));
  tell(audience ?? listenersWithOwnStorage, (listener) => {
    const hints = hintsOf(event, listener);
    if (hints) listener.onStorageChange(hints);
  });
}

function onPageHide(): void {
  tell(listeners, (listener) => listener.onPageHide?.());
}

function onPageShow({ persisted }: PageTransitionEvent): void {
  tell(listeners, (listener) => listener.onPageShow?.());
  // A page gets no `storage` events while it is in the back/forward cache.
  if (persisted) tell(listeners, (listener) => listener.onStorageChange({ mayBeRemoved: true }));
}

/** Passes on the window's events that concern one `persist` call, until the returned function is called. */
export function listenToPage(
  { name, prefix, storage }: Settings,
  callbacks: Callbacks,
): () => void {
  const listener = { ...callbacks, address: headAddress(name, prefix), storage };
  addToGroup(listenersByAddress, listener.address, listener);
  listeners.add(listener);
  if (typeof storage !== 'string') listenersWithOwnStorage.add(listener);
  // Added at every call, since a sandbox takes an app's listeners off when it unmounts the app.
  const page = window;
  page.addEventListener('storage', onStorage);
  page.addEventListener('pagehide', onPageHide);
  page.addEventListener('pageshow', onPageShow);
  return () => {
    removeFromGroup(listenersByAddress, listener.address, listener);
    listeners.delete(listener);
    listenersWithOwnStorage.delete(listener);
    if (listeners.size) return;
    page.removeEventListener('storage', onStorage);
    page.removeEventListener('pagehide', onPageHide);
    page.removeEventListener('pageshow', onPageShow);
  };
}

/**
 * Whether the running code is a listener for one of a page's last events. A `persist` call that
 * starts in such a listener is too late to hear `pagehide` itself.
 */
export function isInLastEvent(): boolean {
  return ['pagehide', 'visibilitychange', 'unload'].includes(window.event?.type ?? '');
}
