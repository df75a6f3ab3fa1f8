/** What a `storage` event says about a name, beyond what reading storage shows. */
import type { Settings } from '../options.js';
import { tryParseHead } from '../storage/format.js';
import { identify } from '../storage/storage.js';

export interface Signs {
  /** The head may have been removed, so another generation in its place is no rival. */
  readonly mayBeRemoved?: boolean;
  /** Some other key was removed. A user's storage object may keep the head under that key. */
  readonly isOtherKeyRemoved?: boolean;
  /** The whole storage was emptied. */
  readonly wasEmptied?: boolean;
  /** The head of this generation was removed. */
  readonly ended?: string | undefined;
  /** Whether the events have come as far as this generation's head. */
  readonly hasReached?: (generation: string) => boolean;
}

/** `undefined` if the event does not concern the name whose head is at `address`. */
export function signsOf(
  { key, oldValue, newValue, storageArea }: StorageEvent,
  address: string,
  storage: Settings['storage'],
): Signs | undefined {
  const isCustom = typeof storage !== 'string';
  if (!isCustom && identify(storageArea) !== storage) return undefined;
  if (key === address) {
    return newValue === null
      ? { mayBeRemoved: true, ended: tryParseHead(oldValue)?.generation }
      : { hasReached: (generation) => generation === tryParseHead(newValue)?.generation };
  }
  // An object may wrap the browser's storage under other keys, so any event is a reason to look.
  if (isCustom)
    return key?.startsWith(`${address}:`)
      ? {}
      : { hasReached: () => true, isOtherKeyRemoved: newValue === null };
  if (key === null) return { mayBeRemoved: true, wasEmptied: true };
  return key.startsWith(`${address}:`) ? {} : undefined;
}
