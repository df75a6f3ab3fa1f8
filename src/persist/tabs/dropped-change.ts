/** The warning for a change that found its saved data gone, as after `localStorage.clear()`. */
import { warnOnce } from '../../core/page/reports.js';
import type { Settings } from '../options.js';
import { headAddress } from '../storage/format.js';
import { listenToPage } from './page-events.js';

/** In milliseconds. Storage shows another tab's removal a little before the event for it arrives. */
const WAIT_FOR_EVENT = 500;

function warnOfDrop(name: string): void {
  const quoted = JSON.stringify(name);
  warnOnce(
    `dropped change of ${name}`,
    `persist(${quoted}) dropped a change and cleared the name, because its saved data was gone and the change may have held the last user's data. To log out, call clear(${quoted}), not localStorage.clear().`,
  );
}

/**
 * Warns shortly, unless an event shows that another tab has removed the data.
 *
 * @returns A function that calls the warning off.
 */
export function warnOfDroppedChange({ name, prefix, storage }: Settings): () => void {
  let stopListening: (() => void) | undefined = listenToPage({
    address: headAddress(name, prefix),
    storage,
    onSigns({ mayBeRemoved, isOtherKeyRemoved }) {
      if (mayBeRemoved || isOtherKeyRemoved) cancel();
    },
    // A logout often navigates away, and the timer would never fire.
    onPageHide: warn,
  });
  const timer = setTimeout(warn, WAIT_FOR_EVENT);

  function warn(): void {
    cancel();
    warnOfDrop(name);
  }

  function cancel(): void {
    clearTimeout(timer);
    stopListening?.();
    stopListening = undefined;
  }

  return cancel;
}
